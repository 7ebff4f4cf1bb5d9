import { resolve } from "node:path";
import { build } from "vite";

/**
 * A module with all its imports in one file. The test runner reads every imported constant through a getter,
 * which makes the loops of a plane five times as slow.
 */
export async function bundled(path) {
  const outDir = ".cache/bundled";
  const output = { topLevelVar: false, entryFileNames: "bundle.js", codeSplitting: false };
  await build({
    logLevel: "error",
    configFile: false,
    build: { ssr: path, outDir, rolldownOptions: { output } },
  });
  return import(resolve(outDir, "bundle.js"));
}
