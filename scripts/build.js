// Builds dist/: the site and its manual, the single file, the embeddable script, the command, the library and its types.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build, runnerImport } from "vite";
import { portableManual, writeManual } from "./manual.js";
import { PORTABLE } from "./portable.js";

const quiet = { logLevel: "warn" };
const output = { topLevelVar: false };

function buildForNode(outDir, input) {
  const names = { entryFileNames: "[name].js", chunkFileNames: "[name]-[hash].js" };
  return build({
    ...quiet,
    configFile: false,
    ssr: { noExternal: true, resolve: { mainFields: ["module", "main"] }, external: ["vite", "playwright"] },
    build: {
      ssr: true,
      outDir,
      target: "node20",
      license: { fileName: "licences.txt" },
      rolldownOptions: { input, output: { ...output, ...names } },
    },
  });
}

/** One classic script with the worker and fonts inside: modules and fetches are refused over file://. */
async function buildPortable() {
  const { output: files } = await build({
    ...quiet,
    ...PORTABLE,
    build: {
      write: false,
      license: false,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: {
        input: "app/main.ts",
        transform: { define: { "import.meta": "{}" } },
        output: { ...output, format: "iife", codeSplitting: false },
      },
    },
  });
  const licences = readFileSync("dist/site/licences.txt", "utf8").replaceAll("*/", "* /");
  const script = `${files[0].code}\n/*!\n${readFileSync("LICENSE", "utf8")}\n${licences}*/\n`;
  const inline = script.replaceAll("</script", "<\\/script").replaceAll("<!--", "\\x3C!--");
  const page = readFileSync("index.html", "utf8").replace(/\s*<script.*<\/script>/, "");
  writeFileSync("dist/site/capillary-lab.js", script);
  writeFileSync(
    "dist/site/capillary-lab.html",
    page.replace("</body>", () => `${portableManual()}\n<script>${inline}</script>\n</body>`),
  );
}

async function writeSchemas() {
  const load = async (path) => (await runnerImport(path, quiet)).module;
  const schemas = {
    scenario: (await load("./kernels/scenario/schema.ts")).scenarioSchema,
    talk: (await load("./formats/session.ts")).talkSchema,
  };
  for (const [name, schema] of Object.entries(schemas)) {
    // JSON has no infinite numbers, so that check has no counterpart.
    const json = { title: `Capillary Lab ${name}`, ...toJsonSchema(schema, { ignoreActions: ["finite"] }) };
    writeFileSync(`dist/site/${name}.schema.json`, JSON.stringify(json, null, 2));
  }
}

function writeTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "scripts/tsconfig.types.json"], { stdio: "inherit" });
}

rmSync("dist", { recursive: true, force: true });
await build(quiet);
writeManual();
await buildPortable();
await writeSchemas();
await buildForNode("dist/node", {
  cli: "cli/main.ts",
  sweepWorker: "cli/sweepWorker.ts",
  calibrationWorker: "cli/calibrationWorker.ts",
  index: "library/index.ts",
});
chmodSync("dist/node/cli.js", 0o755);
writeTypes();
if (process.argv.includes("--bench"))
  await buildForNode(".cache/bench", { bench: "test/bench/main.ts", baselines: "test/bench/baselines.ts" });
