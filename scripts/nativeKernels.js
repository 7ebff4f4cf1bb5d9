// Lets Node import the kernels' TypeScript by itself, for the long tests. Vitest's own runner turns each imported name
// into the lookup of a property, which slows a solver several times over.
import { readFileSync } from "node:fs";
import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";

// Node calls the hook below in a thread of its own.
if (isMainThread) register(import.meta.url);

export async function load(url, context, next) {
  if (!url.endsWith(".ts")) return next(url, context);
  const { transformWithOxc } = await import("vite");
  const path = fileURLToPath(url);
  const { code } = await transformWithOxc(readFileSync(path, "utf8"), path);
  return { format: "module", source: code, shortCircuit: true };
}
