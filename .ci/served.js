// Checks that the given installed command serves the page and its script.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";

const server = spawn(process.argv[2], ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
try {
  const [url] = /http:\S+/.exec(await once(server.stdout, "data"));
  const [, script] = /<script[^>]* src="\.\/([^"]+)"/.exec(await (await fetch(url)).text());
  assert.match(await (await fetch(url + script)).text(), /capillary-lab/);
} finally {
  server.kill();
}
