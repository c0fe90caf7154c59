// Makes docs/images/reversal.png from the built program: `node .ci/browser/screenshot.js`.
import path from "node:path";
import { exported, launch, open, repository } from "./support.js";

const file = exported(path.join(repository, "sessions/reverse.ron"), "html", "--title", "List reversal");
const browser = await launch();
const page = await open(browser, file);
const step = page.locator(".step.here:visible");
while (!(await step.locator(".by").allInnerTexts()).join().includes("ICX")) {
  if (await page.locator("#next").isDisabled()) throw new Error("No step uses ICX.");
  await page.keyboard.press("ArrowRight");
}
await page.keyboard.press("a");
await step.locator("summary").last().click();
await page.mouse.move(0, 0);
await page.screenshot({ path: path.join(repository, "docs/images/reversal.png") });
await browser.close();
