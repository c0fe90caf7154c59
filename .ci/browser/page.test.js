// The exported page, in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { HOSTILE_TITLE, desk, exported, launch, open, session, shippedSessions } from "./support.js";

const reversal = exported(session("tests/transcripts/accept/reversal.txt", "tests"), "html");
const markup = exported(session("tests/export/markup.txt", "tests/export"), "html", "--title", HOSTILE_TITLE);
const shipped = shippedSessions().map((file) => exported(file, "html"));
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };
const browser = await launch();
after(() => browser.close());

// Each test also fails on a script error or a request.
function inPage(name, file, options, fragment, check) {
  test(name, async () => {
    const page = await open(browser, file, options, fragment);
    await check(page);
    assert.deepEqual(page.faults, []);
    await page.close();
  });
}

const visible = async (page, selector) =>
  (await page.locator(`${selector}:visible`).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
const position = (page) => page.locator("#position").innerText();

inPage("keys and buttons step through a proof", reversal, {}, "", async (page) => {
  assert.deepEqual(await visible(page, "h2"), ["Proofs", "Program"]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await visible(page, ".line code"), ["i1 ; i2 ; i3 ; i4 ; previous.∫right"]);
  await page.click("#next");
  assert.deepEqual(await visible(page, "mark"), ["<previous> + temp.∫right"]);
  await page.keyboard.press("PageDown");
  await page.reload();
  assert.equal(await position(page), "Step 3 of 6");
  await page.click("#back");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await position(page), "Step 1 of 6");
  await page.keyboard.press("End");
  assert.match((await visible(page, ".result"))[0], /^Proved: .* = <next> \+ previous.∫right/);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await visible(page, "h2"), ["bn PROVED"]);
  await page.keyboard.press("a");
  assert.equal((await visible(page, ".line code")).length, 5);
});

inPage("the drawings follow the calculation, and fit on a projector", reversal, {}, "#proof-1/2", async (page) => {
  assert.deepEqual(await visible(page, "figcaption"), [
    "Before i4: previous.set_right (temp)",
    "After i4: previous.set_right (temp)",
  ]);
  const [before, afterwards] = await page.locator("svg:visible title").allTextContents();
  assert.match(before, /①\.right = ②/);
  assert.match(afterwards, /①\.right = ③/);
  const [last, controls] = [await page.locator("svg:visible").last().boundingBox(), await page.locator("#controls").boundingBox()];
  assert.ok(last.height > 120 && last.y + last.height <= controls.y, JSON.stringify([last, controls]));
  await page.getByRole("button", { name: "i1" }).click();
  assert.deepEqual(await visible(page, "figcaption"), ["Before i1: temp := previous", "After i1: temp := previous"]);
});

inPage("a rule and a side condition open from the keyboard", reversal, {}, "#proof-1/2", async (page) => {
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  for (let tabs = 0; (await focused()) !== "ICX"; tabs++) {
    assert.ok(tabs < 12, "Tab never reaches the rule");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  assert.match((await visible(page, "dialog"))[0], /ICX .*<x> \+ c.∫a.*Conditions:/);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Escape");
  assert.deepEqual([await visible(page, "dialog"), await focused()], [[], "ICX"]);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  assert.match((await visible(page, ".condition p"))[0], /before i4.*next \/= Void ?, which is given/);
  assert.equal(await position(page), "Step 2 of 6");
});

inPage("a lemma leads to its proof", reversal, PHONE, "#proof-3/2", async (page) => {
  await page.locator("a.rule:visible", { hasText: "bn" }).tap();
  await page.locator("dialog a").tap();
  await page.locator("#proof-2").waitFor();
  assert.deepEqual([await visible(page, "dialog"), await visible(page, "h2")], [[], ["bn PROVED"]]);
});

inPage("without scripts, all is there", reversal, { javaScriptEnabled: false }, "", async (page) => {
  assert.equal((await visible(page, ".result")).length, 4);
  assert.equal(await page.locator("svg:visible").count(), 20);
  assert.deepEqual(await visible(page, "button"), []);
  await page.locator("a.rule").first().click();
  assert.match((await visible(page, ":target"))[0], /^ICX/);
});

for (const javaScriptEnabled of [true, false]) {
  const options = { javaScriptEnabled, colorScheme: "dark" };
  inPage(`it prints whole, ${javaScriptEnabled ? "with" : "without"} scripts`, reversal, options, "#proof-1/2", async (page) => {
    const file = path.join(desk, "page.pdf");
    await page.pdf({ path: file });
    const text = execFileSync("pdftotext", [file, "-"], { encoding: "utf8" }).replace(/\s+/g, " ");
    assert.equal(text.match(/Proved:/g).length, 4);
    assert.equal(text.match(/After i\d/g).length, 16);
    assert.match(text, /class LINKABLE.*ICX needs this before i4.*Rules and lemmas used/);
    assert.doesNotMatch(text, /Show all/);
    await page.emulateMedia({ media: "print" });
    assert.equal(await background(page), "rgb(255, 255, 255)");
  });
}

const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const isDark = async (page) => Number((await background(page)).match(/\d+/)[0]) < 128;

for (const colorScheme of ["light", "dark"]) {
  inPage(`the ${colorScheme} theme passes axe's checks, and can be switched`, reversal, { colorScheme }, "", async (page) => {
    await page.evaluate(axe.source);
    for (const fragment of ["overview", "proof-1/2", "proof-3/9", "rules"]) {
      await page.evaluate((id) => new Promise((done) => (addEventListener("hashchange", done), (location.hash = id))), fragment);
      await page.keyboard.press("e");
      const { violations } = await page.evaluate(() => axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21aa"] }));
      assert.deepEqual(violations.map(({ id, nodes }) => [fragment, id, nodes[0].html]), []);
    }
    assert.equal(await isDark(page), colorScheme === "dark");
    await page.click("#theme");
    assert.equal(await isDark(page), colorScheme !== "dark");
  });
}

for (const file of [markup, ...shipped]) {
  inPage(`each step of ${path.basename(file)} shows, and fits a phone`, file, PHONE, "", async (page) => {
    const faults = await page.evaluate((width) => {
      const [next, found] = [document.getElementById("next"), []];
      for (let steps = 0; next.ariaDisabled !== "true" || !steps; steps++) {
        const step = document.querySelector("section.here .step.here");
        if (document.documentElement.scrollWidth > width) found.push(`${location.hash} is too wide`);
        if (step && !step.offsetHeight) found.push(`${location.hash} is hidden`);
        next.click();
      }
      return found;
    }, PHONE.viewport.width);
    assert.deepEqual(faults, []);
  });
}

inPage("markup stays text", markup, {}, "", async (page) => {
  assert.equal(await page.title(), HOSTILE_TITLE);
  const program = fs.readFileSync(new URL("../../tests/export/markup.e", import.meta.url), "utf8");
  assert.equal(await page.locator("pre").textContent(), program);
  await page.goto(`${page.url()}#proof-2/2`);
  await page.locator("a.rule:visible").click();
  assert.match((await visible(page, "dialog"))[0], /<img src=x onerror=.* <\/code><u> /);
  assert.equal(await page.locator("img, u, script").count(), 1);
  assert.equal(await page.evaluate(() => window.broken), undefined);
});
