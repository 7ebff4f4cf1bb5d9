// Finds the Chromium that the tests and the benchmark drive.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export function onPath(name) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** CHROME_BIN, then the PATH, then Playwright's own download. */
export async function findChromium() {
  const { chromium } = await import("playwright");
  return [process.env.CHROME_BIN, ...NAMES.map(onPath), chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

/** Without `webgpu`, headless Chromium offers no adapter at all. */
export async function launchOptions({ webgpu = true } = {}) {
  return {
    executablePath: await findChromium(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      ...(webgpu ? ["--enable-unsafe-webgpu"] : []),
    ],
  };
}
