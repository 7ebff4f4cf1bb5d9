import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import { afterAll } from "vitest";

export const COMMAND = "dist/node/cli.js";

/** Runs the built command. An object for `input` goes to standard input as JSON. */
export function lab(args, input = "") {
  const text = typeof input === "string" ? input : JSON.stringify(input);
  return spawnSync(process.execPath, [COMMAND, ...args], {
    input: text,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
}

export const startLab = (args) => spawn(process.execPath, [COMMAND, ...args]);

export async function startServer() {
  const server = startLab(["serve", "--port", "0"]);
  const [url] = /http:\S+/.exec(await once(server.stdout, "data"));
  return { url, stop: () => server.kill() };
}

export const tableOf = (csv) =>
  Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** Names files in a folder that goes when the tests of this file end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "capillary-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}
