// Installs what is missing: the packages, and with --browser a Chromium. Does nothing if all is there.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { findChromium, onPath } from "./browser.js";

const STAMP = "node_modules/.installed-lock";

/** Its output goes to standard error, so that a command's own output stays clean. */
function succeeds(command) {
  return spawnSync(command, { shell: true, stdio: ["inherit", 2, 2] }).status === 0;
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== lock) {
  if (!succeeds("npm ci --include=dev --ignore-scripts")) fail("The packages could not be installed.");
  writeFileSync(STAMP, lock);
}

if (process.argv.includes("--browser") && !(await findChromium())) {
  const asRoot = process.getuid?.() === 0;
  const installed =
    (asRoot && onPath("apt-get") && succeeds("apt-get update && apt-get install -y chromium")) ||
    succeeds("npx playwright install chromium");
  if (!installed || !(await findChromium()))
    fail("The tests need Chromium: install it, or set CHROME_BIN to its path.");
}
