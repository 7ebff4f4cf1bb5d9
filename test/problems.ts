import { readdirSync, readFileSync } from "node:fs";
import { blobSource, folderOf } from "../formats/data/source.ts";
import { openResult } from "../formats/results/open.ts";
import { columnOf } from "../kernels/discretisation/plan.ts";
import { buildModel } from "../kernels/model/build.ts";
import { verify } from "../presentation/verification.ts";

/** The manual's benchmark problems, by name. */
export const PROBLEMS = Object.fromEntries(
  readdirSync("docs/benchmarks")
    .filter((file) => file.endsWith(".json"))
    .map((file) => [file.replace(".json", ""), JSON.parse(readFileSync(`docs/benchmarks/${file}`, "utf8"))]),
);

/** Those that a deck can hold. */
export const FOR_DECKS = ["classical", "two-rocks", "trapping", "plume", "killough", "killough-trapping"];

/** Reads files, given by name and content, as `verify` does. An INIT file goes with its restart file. */
export async function resultsOf(scenario, files, options = {}) {
  const model = buildModel(scenario);
  const sources = Object.entries(files).map(([name, content]) => blobSource(name, new Blob([content])));
  const reading = { model, ...columnOf(model), ...options };
  const own = sources.filter(({ path }) => !/\.(INIT|IN|DAT)$/.test(path));
  return Promise.all(own.map((source) => openResult(source, source.path, folderOf(sources), reading)));
}

export const verified = async (scenario, files, options) =>
  (await verify(buildModel(scenario), await resultsOf(scenario, files, options))).verification;

/** An array of an Eclipse binary file. */
export function eclipseArray(name, type, values) {
  const size = type === "DOUB" ? 8 : 4;
  const record = (body) => {
    const mark = Buffer.alloc(4);
    mark.writeUInt32BE(body.length);
    return [mark, body, mark];
  };
  const head = Buffer.from(`${name.padEnd(8)}....${type}`);
  head.writeInt32BE(values.length, 8);
  const parts = record(head);
  for (let first = 0; first < values.length; first += 1000) {
    const block = values.slice(first, first + 1000);
    const body = Buffer.alloc(size * block.length);
    const write = { INTE: "writeInt32BE", REAL: "writeFloatBE", DOUB: "writeDoubleBE" }[type];
    block.forEach((value, n) => body[write](value, size * n));
    parts.push(...record(body));
  }
  return Buffer.concat(parts);
}

/** One report of a restart file. `arrays` maps names such as SWAT to values. */
export function restartStep(days, arrays, size = [1, 1, Object.values(arrays)[0].length]) {
  return Buffer.concat([
    eclipseArray("SEQNUM", "INTE", [1]),
    eclipseArray("INTEHEAD", "INTE", [0, 0, 1, 0, 0, 0, 0, 0, ...size, size[0] * size[1] * size[2]]),
    eclipseArray("DOUBHEAD", "DOUB", [days]),
    ...Object.entries(arrays).map(([name, values]) => eclipseArray(name, "REAL", values)),
  ]);
}
