import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../kernels/errors.ts";
import { print, wholeOption } from "./io.ts";

const HOST = "127.0.0.1";
const USUAL_PORT = 4173;

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".csv": "text/csv; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".woff2": "font/woff2",
};

/** The built page, read once. A request is a key into this, and never a path on the disk. */
function builtPage(): Map<string, { body: Buffer; type: string }> {
  const folder = fileURLToPath(new URL(/* @vite-ignore */ "../site", import.meta.url));
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (name) => extname(name) in TYPES,
  );
  return new Map(
    names.map((name) => [
      `/${name.replaceAll(sep, "/")}`,
      { body: readFileSync(join(folder, name)), type: TYPES[extname(name)] },
    ]),
  );
}

function openBrowser(url: string): void {
  const [command, ...options] = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] }[
    process.platform as string
  ] ?? ["xdg-open"];
  // Without a desktop there is nothing to open, and the printed address serves.
  spawn(command, [...options, url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}

export async function serve(options: { port?: string; open?: boolean }): Promise<void> {
  const files = builtPage();
  const server = createServer((request, response) => {
    const [path] = (request.url ?? "/").split("?");
    const file = files.get(path.replace(/\/$/, "/index.html"));
    if (request.method !== "GET" && request.method !== "HEAD")
      response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (!file) response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    else
      response
        .writeHead(200, {
          "Content-Type": file.type,
          "Cache-Control": "no-cache",
          "X-Content-Type-Options": "nosniff",
        })
        .end(file.body);
  });
  const listen = (port: number): Promise<unknown> => once(server.listen(port, HOST), "listening");
  if (options.port === undefined) await listen(USUAL_PORT).catch(() => listen(0));
  else {
    await listen(wholeOption(options.port, "--port", 0, 65535)).catch((error: NodeJS.ErrnoException) => {
      throw new InputError(
        "--port",
        error.code === "EADDRINUSE" ? `${options.port} is in use; pick another` : messageOf(error),
      );
    });
  }
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  await print(`Capillary Lab is at ${url}\n`);
  if (options.open && !process.env.CI) openBrowser(url);
}
