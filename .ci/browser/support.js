// Runs the built program in a temporary folder, and opens what it exports in Chromium.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const desk = fs.mkdtempSync(path.join(os.tmpdir(), "objcalc-export-"));
process.on("exit", () => fs.rmSync(desk, { recursive: true, force: true }));

export const HOSTILE_TITLE = "</title><img src=x> \\input{missing} $_% [a](b) **bold** `c` &amp; #";

const target = process.env.CARGO_TARGET_DIR ?? path.join(repository, "target");
const binary = process.env.OBJCALC ?? path.join(target, "debug", "objcalc");

// Exit code 1 is fine: some sessions are unfinished on purpose.
function objcalc(args, options) {
  const env = { ...process.env, OBJCALC_HOME: path.join(desk, "state") };
  const ran = spawnSync(binary, args, { env, encoding: "utf8", ...options });
  if (ran.error || ![0, 1].includes(ran.status)) throw ran.error ?? new Error(ran.stderr);
}

// The session that a file of shell commands makes, when they are run in `folder`.
export function session(commands, folder) {
  const file = path.join(desk, `${path.parse(commands).name}.ron`);
  const input = `${fs.readFileSync(path.join(repository, commands), "utf8")}\nsave ${file}\n`;
  objcalc([], { input, cwd: path.join(repository, folder) });
  return file;
}

export function shippedSessions() {
  const folder = path.join(repository, "sessions");
  return fs.readdirSync(folder).filter((name) => name.endsWith(".ron")).map((name) => path.join(folder, name));
}

export function exported(session, extension, ...flags) {
  const file = path.join(desk, `${path.parse(session).name}.${extension}`);
  objcalc(["export", session, "-o", file, ...flags]);
  return file;
}

export function launch() {
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find(fs.existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return chromium.launch({
    executablePath,
    // Chromium does not start as root with its sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
}

// `page.faults` gathers script errors, and requests for anything but the page itself.
export async function open(browser, file, options = {}, fragment = "") {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
  const address = pathToFileURL(file).href;
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || page.faults.push(request.url()));
  await page.goto(address + fragment);
  return page;
}
