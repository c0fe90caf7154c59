// The exported LaTeX through pdflatex, and the Markdown through a CommonMark parser.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import MarkdownIt from "markdown-it";
import { HOSTILE_TITLE, desk, exported, repository, session, shippedSessions } from "./support.js";

const markup = session("tests/export/markup.txt", "tests/export");

// The text of the PDF, without its spaces.
function compiled(file) {
  const flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"];
  const ran = spawnSync("pdflatex", [...flags, file], { cwd: desk, encoding: "utf8" });
  assert.equal(ran.status, 0, ran.error ?? ran.stdout.slice(-2000));
  const log = fs.readFileSync(file.replace(/tex$/, "log"), "latin1");
  assert.deepEqual(log.match(/^(Overfull|Missing character).*/gm) ?? [], []);
  return execFileSync("pdftotext", ["-raw", file.replace(/tex$/, "pdf"), "-"], { encoding: "utf8" }).replace(/\s/g, "");
}

for (const file of shippedSessions()) {
  test(`${path.basename(file)} compiles, with every symbol and within the margins`, () => {
    const text = compiled(exported(file, "tex"));
    assert.match(text, /Proved:/);
    assert.doesNotMatch(text, /\[U\+/);
  });
}

test("markup stays text in LaTeX, and long terms break", () => {
  const text = compiled(exported(markup, "tex", "--title", HOSTILE_TITLE));
  for (const part of ["\\input{missing}\\end{document}$&%#^^5c_~}{", "[U+540D]", "<script>window.broken", "Notprovedyet:"]) {
    assert.ok(text.includes(part), `${part} is missing from ${text}`);
  }
});

test("any character compiles", () => {
  const range = (from, to) => Array.from({ length: to - from }, (_, index) => String.fromCodePoint(from + index));
  const title = [...range(1, 0x500), ...range(0x2000, 0x2800), ...range(0xfb00, 0xfb05), "🙂"].join("");
  assert.match(compiled(exported(markup, "tex", "--title", title)), /\[U\+1F642\]/);
});

test("markup stays text in Markdown", () => {
  const text = fs.readFileSync(exported(markup, "md", "--title", HOSTILE_TITLE), "utf8");
  const [signature, ...blocks] = new MarkdownIt({ html: true }).parse(text, {});
  const tokens = blocks.flatMap((block) => [block, ...(block.children ?? [])]);
  const ofType = (pattern) => tokens.filter(({ type }) => pattern.test(type)).map(({ content }) => content);
  assert.equal(signature.type, "html_block");
  assert.deepEqual(ofType(/^(html|link|image|em|s|table|ordered_list)(_|$)/), []);
  assert.equal(ofType(/^text$/)[0], HOSTILE_TITLE);
  assert.equal(ofType(/fence/)[0], fs.readFileSync(path.join(repository, "tests/export/markup.e"), "utf8"));
  assert.deepEqual(ofType(/^text$/).filter((text) => text.includes("**") && !text.includes("**bold**")), []);
  assert.ok(ofType(/code_inline/).includes("__tags__"));
});
