// A made-up HYDRUS-1D project. Each option replaces one line of values.

const DEFAULTS = {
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
  const file = (lines) => ["Pcp_File_Version=4", ...lines.flat(), ""].join("\n");
  return {
    "SELECTOR.IN": file([
      ["*** A", "Heading", "Two soils, one shower"],
      block("units", ...given.units, "mmol"),
      block("switches", given.switches),
      block("more switches", given.more),
      block("counts", given.counts),
      ["*** B", "iteration", "20 0.001 1"],
      block("top", given.top),
      block("bottom", given.bottom),
      block("rates", given.rates),
      block("tables", "1e-006 10000"),
      block("model", given.model),
      block("branch", given.kappa),
      block("materials", ...given.materials),
      ["*** C", "steps", "0.001 1e-5 1 1.3 0.7 3 7 3"],
      block("span", given.span),
      block("printing", "f 1 1 f"),
      block("times", "3 6", "12"),
    ]),
    "PROFILE.DAT": file([
      ["1", "1 0 1 1", `${given.nodes.length} 0 0 1 x h Mat`],
      given.nodes.map((node, n) => `${n + 1} ${100 - 10 * n} ${node} 1 0 ${given.scaling}`),
      "0",
    ]),
    "ATMOSPH.IN": file([
      ["*** I", "count", `${given.records.length}`],
      block("daily", given.daily),
      block("surface", given.surface),
      block("records", ...given.records),
      "end",
    ]),
  };
}
