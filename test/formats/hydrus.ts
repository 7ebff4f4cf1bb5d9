import { importData } from "../../formats/data/import.ts";
import { openTogether } from "../../formats/data/open.ts";
import { blobSource } from "../../formats/data/source.ts";

// A made-up HYDRUS-1D project. Each option replaces one line of values.

const DEFAULTS = {
  version: 4,
  observed: "0",
  tables: "0 0",
  units: ["cm", "hours"],
  switches: "t f f f f t f f t t f",
  more: "f f f f f f f",
  counts: "2 1 1",
  top: "t f -1 f",
  bottom: "f f t f -1 f 0",
  rates: null,
  model: "0 0",
  kappa: null,
  materials: ["0.05 0.4 0.02 2 1.5 0.5", "0.1 0.5 0.01 1.25 0.3 -1"],
  span: "0 12",
  nodes: ["-80 1", "-80 1", "-80 1", "-60 2", "-40 2"],
  scaling: "1 1 1",
  daily: "f f f f f",
  surface: "0",
  records: ["2 1.2 0.2 0 5000 0.1 10 3", "5 0 0.1 0 5000 0.1 10 3", "12 0 0.1 0 5000 0.2 20 4"],
};

export function project(options = {}) {
  const given = { ...DEFAULTS, ...options };
  const block = (label, ...values) => (values[0] === null ? [] : [label, ...values]);
  const { version } = given;
  const file = (lines) =>
    [...(version > 0 ? [`Pcp_File_Version=${version}`] : []), ...lines.flat(), ""].join("\n");
  return {
    "SELECTOR.IN": file([
      ["*** A", "Heading", "Two soils, one shower"],
      block("units", ...given.units, "mmol"),
      block("switches", given.switches),
      block("more switches", version >= 3 ? given.more : null),
      block("counts", given.counts),
      ["*** B", "iteration", "20 0.001 1"],
      block("top", given.top),
      block("bottom", given.bottom),
      block("rates", given.rates),
      block("tables", given.tables),
      block("model", given.model),
      block("branch", given.kappa),
      block("materials", ...given.materials),
      ["*** C", "steps", "0.001 1e-5 1 1.3 0.7 3 7 3"],
      block("span", given.span),
      block("printing", version >= 3 ? "f 1 1 f" : null),
      block("times", "3 6", "12"),
    ]),
    "PROFILE.DAT": file([
      ["1", "1 0 1 1", `${given.nodes.length} 0 0 1 x h Mat`],
      given.nodes.map((node, n) => `${n + 1} ${100 - 10 * n} ${node} 1 0 ${given.scaling}`),
      given.observed,
    ]),
    "ATMOSPH.IN": file([
      ["*** I", "count", `${given.records.length}`],
      block("daily", version >= 4 ? given.daily : null),
      block("surface", given.surface),
      block("records", ...given.records),
      "end",
    ]),
  };
}

export const bytesOf = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);

export async function read(files, options = {}) {
  const sources = Object.entries(files).map(([path, text]) => blobSource(path, new Blob([bytesOf(text)])));
  return importData(await openTogether(sources), options);
}

export const scenarioOf = async (options) => (await read(project(options))).scenario;

export const hysteretic = (iHyst, wetting = "0.4 0.4 0.04 1.5") => ({
  counts: "1 1 1",
  model: `0 ${iHyst}`,
  kappa: "-1",
  materials: [`0.05 0.4 0.02 2 1.5 0.5 ${wetting}`],
  nodes: ["-80 1", "-80 1"],
});

export const alone = (model, material, head) => ({
  counts: "1 1 1",
  model,
  materials: [material],
  nodes: [`${head} 1`, `${head} 1`],
});
