import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { crc32 } from "../formats/checksum.ts";
import { columnName, csvRow } from "../formats/csv.ts";
import { InputError, messageOf } from "../kernels/errors.ts";
import { traps } from "../kernels/model/model.ts";
import { linspace, round } from "../kernels/numbers.ts";
import { getField } from "../kernels/scenario/edit.ts";
import { LIMITS } from "../kernels/scenario/limits.ts";
import { splitQuantity } from "../kernels/scenario/quantity.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { parseScenario } from "../kernels/scenario/validate.ts";
import type { Backend } from "../kernels/solvers/solver.ts";
import { quote, readNumber, showCount } from "../kernels/text.ts";
import {
  OUTCOME_COLUMNS,
  PLANE_COLUMNS,
  sweepPoint,
  sweepScenario,
  sweepSize,
  type Axis,
  type Outcome,
} from "../presentation/sweep.ts";
import { numberOption, print, readModel, tell, wholeOption } from "./io.ts";
import { ProgressBar } from "./progress.ts";
import { SweepFile } from "./sweepFile.ts";

const MOST_WARNINGS = 10;

export interface SweepOptions {
  vary: string[];
  out?: string;
  shard?: string;
  jobs?: string;
  backend: Backend;
}

/** "field=a,b,c", or "field=from:to:count". */
function readAxis(text: string, base: Scenario): Axis {
  const [, field, list] = /^([\w.]+)=(.+)$/.exec(text) ?? [];
  if (!field)
    throw new InputError("--vary", `${quote(text)} should look like initial.top=0.5:0.9:5 or delta=1,0.5`);
  const option = `--vary ${field}`;
  const own = getField(base, field);
  const usual = typeof own === "string" ? splitQuantity(own)[1] : "";
  const withUnit = (x: number, unit: string): number | string => (unit ? `${x} ${unit}` : x);
  if (!list.includes(":")) {
    const valueOf = (item: string): number | string =>
      Number.isNaN(readNumber(item)) ? item.trim() : withUnit(readNumber(item), usual);
    return { field, values: list.split(",").map(valueOf) };
  }
  const parts = list.split(":");
  if (parts.length !== 3) throw new InputError(option, "a range is from:to:count");
  const count = wholeOption(parts[2], `${option} count`, 2, LIMITS.sweepRuns);
  const [[from, first], [to, last]] = parts.map(splitQuantity);
  if (first && last && first !== last)
    throw new InputError(option, `a range needs one unit, not ${first} and ${last}`);
  const values = linspace(numberOption(from, option), numberOption(to, option), count - 1);
  return { field, values: values.map((x) => withUnit(round(x, 12), first || last || usual)) };
}

/** Shard k of n, counted from 1, takes every n-th run, so that slow corners are shared out. */
function readShard(text: string): [number, number] {
  const parts = text.split("/");
  if (parts.length !== 2) throw new InputError("--shard", `${quote(text)} should look like 2/8`);
  const count = wholeOption(parts[1], "--shard n", 1, LIMITS.sweepRuns);
  return [wholeOption(parts[0], "--shard k", 1, count), count];
}

/** A misspelt field would fail every run, so it is refused at once. A bad value fails only its own. */
function refuseUnknownFields(base: Scenario, axes: Axis[]): void {
  const twice = axes.find(({ field }, n) => axes.findIndex((other) => other.field === field) !== n);
  if (twice) throw new InputError("--vary", `names ${twice.field} twice`);
  try {
    parseScenario(sweepScenario(base, axes, 0));
  } catch (error) {
    if (error instanceof InputError && error.reason.startsWith("unknown key")) throw error;
  }
}

/** A thread that runs scenarios in turn. If it dies, that run fails and a new thread takes the next. */
function openThread(): { run: (scenario: Scenario) => Promise<Outcome>; close: () => void } {
  const start = (): Worker => new Worker(new URL(/* @vite-ignore */ "./sweepWorker.js", import.meta.url));
  let worker = start();
  return {
    async run(scenario) {
      worker.postMessage(scenario);
      try {
        return (await once(worker, "message"))[0] as Outcome;
      } catch (error) {
        worker = start();
        return { error: messageOf(error) };
      }
    },
    close: () => void worker.terminate(),
  };
}

export async function sweep(file: string, options: SweepOptions): Promise<void> {
  const model = readModel(file);
  const { scenario, scales } = model;
  const axes = options.vary.map((text) => readAxis(text, scenario));
  const size = sweepSize(axes);
  refuseUnknownFields(scenario, axes);
  const [shard, shards] = readShard(options.shard ?? "1/1");
  const jobs =
    options.jobs === undefined ? availableParallelism() : wholeOption(options.jobs, "--jobs", 1, 1024);

  const onGpu = options.backend === "gpu" ? await (await import("./gpu.ts")).gpuSweeper() : undefined;

  const id = `s${crc32(Buffer.from(JSON.stringify([scenario, axes, ...(onGpu ? ["gpu"] : [])]))).toString(16)}`;
  const trapping = traps(model) || axes.some(({ field }) => field.endsWith("trapping"));
  const planar = model.plane || axes.some(({ field }) => field.startsWith("plane"));
  const columns = [
    ...OUTCOME_COLUMNS,
    ...(planar ? PLANE_COLUMNS : []),
    ...(trapping ? (["trapped"] as const) : []),
  ];
  const names = columns.map((name) =>
    columnName(name, /^(l1|mass|trapped|lost)/.test(name) ? scales.units?.length : undefined),
  );
  const header = csvRow(["run", "sweep", ...axes.map(({ field }) => field), ...names]);
  const stored = options.out === undefined ? undefined : new SweepFile(options.out, header, id);
  const mine = Array.from({ length: size }, (_, index) => index).filter(
    (index) => index % shards === shard - 1,
  );
  const todo = mine.filter((index) => !stored?.has(index));
  if (!stored) await print(header);

  const bar = new ProgressBar("sweeping");
  const waiting = new Map<number, string>();
  const warned: string[] = [];
  let [taken, printed, finished, failed] = [0, 0, 0, 0];
  async function work(): Promise<void> {
    const thread = onGpu ? { run: onGpu, close: (): void => undefined } : openThread();
    while (taken < todo.length) {
      const index = todo[taken++];
      const outcome = await thread.run(sweepScenario(scenario, axes, index));
      const row = csvRow([index, id, ...sweepPoint(axes, index), ...columns.map((name) => outcome[name])]);
      if (outcome.error) failed++;
      if (outcome.warning) warned.push(`warning: run ${index}: ${outcome.warning}`);
      if (stored) stored.add(index, row);
      else waiting.set(index, row);
      for (let next; (next = waiting.get(todo[printed])); waiting.delete(todo[printed++])) {
        if (process.stdout.isTTY) bar.clear();
        process.stdout.write(next);
      }
      bar.update(++finished / todo.length);
    }
    thread.close();
  }
  await Promise.all(Array.from({ length: Math.min(jobs, todo.length) }, work));
  bar.clear();
  stored?.finish();
  const resumed = mine.length - todo.length;
  tell(
    ...warned.slice(0, MOST_WARNINGS),
    warned.length > MOST_WARNINGS
      ? `warning: and ${showCount(warned.length - MOST_WARNINGS)} more runs with a warning.`
      : "",
    `${showCount(todo.length)} runs, ${showCount(failed)} failed${resumed > 0 ? `; ${showCount(resumed)} were done before` : ""}.`,
  );
}
