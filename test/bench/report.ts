import { spawnSync } from "node:child_process";
import { show } from "../../kernels/text.ts";

export const heading = (text) => console.log(`\n${text}`);

/** One figure. `target` is [">=" or "<=", a bound]. */
export function figure(name, value, unit = "", target = undefined) {
  const met = target && (target[0] === ">=" ? value >= target[1] : value <= target[1]);
  const verdict = target ? `target ${target[0]} ${show(target[1], 4)}: ${met ? "met" : "MISSED"}` : "";
  console.log(
    `  ${name.padEnd(62)} ${`${Number.isInteger(value) ? value : show(value)} ${unit}`.padEnd(14)} ${verdict}`.trimEnd(),
  );
}

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of each job. They take turns, so that a busy spell on the machine cannot favour one. */
export async function inTurns(rounds, jobs) {
  const times = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [n, job] of jobs.entries()) times[n].push(await seconds(job));
  }
  return times.map(median);
}

/** Node reads any extra certificates at every start, which is the machine's cost and not the command's. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a whole process, and takes in all of its output. */
export function spawn(command, args, input = undefined) {
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: Infinity, env, input });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}${stdout}`.slice(-2000));
  return stdout;
}

export const command = (...args) => spawn(process.execPath, ["dist/node/cli.js", ...args]);

/** The same, with a scenario on standard input. */
export const commandOn = (scenario, ...args) =>
  spawn(process.execPath, ["dist/node/cli.js", ...args], JSON.stringify(scenario));
