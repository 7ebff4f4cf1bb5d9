import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "vite";
import { DENO } from "../../scripts/deno.js";
import { benchScript, inChromium } from "./browser.ts";
import { figure, heading, median, spawn } from "./report.ts";

const RELEASE = "b884e75";
const FOLDER = ".cache/released";

/** The first release, from the history. */
function checkOut() {
  if (existsSync(FOLDER)) return;
  const archive = spawn("git", ["archive", RELEASE]);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}.tar`, archive);
  spawn("tar", ["-xf", `${FOLDER}.tar`, "-C", FOLDER]);
  symlinkSync(resolve("node_modules"), `${FOLDER}/node_modules`);
}

/** A script that prints the time of one run of the library under `root`, as the command would make it. */
async function timer(root, name) {
  const outDir = resolve(`.cache/bench/${name}`);
  const output = { topLevelVar: false, entryFileNames: "index.js" };
  await build({
    logLevel: "error",
    configFile: false,
    ssr: { noExternal: true },
    build: {
      ssr: `${root}/${root === FOLDER ? "kernels" : "library"}/index.ts`,
      outDir,
      rolldownOptions: { output },
    },
  });
  writeFileSync(
    `${outDir}/time.js`,
    `import { readFileSync } from "node:fs"; import { simulate } from "./index.js";
     const scenario = JSON.parse(readFileSync(process.argv[2], "utf8")); const start = performance.now();
     await simulate(scenario); console.log(performance.now() - start);`,
  );
  return `${outDir}/time.js`;
}

async function ratio(rounds, [now, then]) {
  const pairs = [];
  while (pairs.length < rounds) pairs.push([await now(), await then()]);
  return { now: median(pairs.map(([a]) => a)), ratio: median(pairs.map(([a, b]) => a / b)) };
}

export async function released() {
  heading(`Against the release ${RELEASE}, in turns`);
  checkOut();
  const timers = [await timer(".", "now"), await timer(FOLDER, "then")];
  for (const name of ["paper-close", "extended-play", "lenhard-parker"]) {
    const found = await ratio(
      21,
      timers.map((script) => () => Number(spawn(process.execPath, [script, `examples/${name}.json`]))),
    );
    figure(`${name} on the uniform CPU kernel`, found.ratio, "×", ["<=", 1.05]);
  }

  const scripts = [await benchScript("."), await benchScript(FOLDER)];
  const paperRun = 'bench.againstCpu({ name: "close" })';
  const onSwiftShader = (script) => async () =>
    (await inChromium((_, __, page) => page.evaluate(paperRun), script)).seconds;
  const onWgpu = (script, n) => () => {
    writeFileSync(`.cache/bench/wgpu-${n}.js`, `${script}\nconsole.log((await ${paperRun}).seconds);`);
    return parseFloat(spawn("env", ["NO_COLOR=1", ...DENO, `.cache/bench/wgpu-${n}.js`]));
  };
  for (const [adapter, runner] of [
    ["SwiftShader", onSwiftShader],
    ...(existsSync(DENO[0]) ? [["llvmpipe", onWgpu]] : []),
  ]) {
    const found = await ratio(3, scripts.map(runner));
    figure(`the paper's run on ${adapter}, a SOFTWARE adapter`, found.now, "s");
    figure("  over the release's", found.ratio, "×", ["<=", 0.5]);
  }
}
