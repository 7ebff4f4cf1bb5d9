import { buildModel } from "../kernels/model/build.ts";
import { rocksBeside } from "../kernels/model/model.ts";
import { linspace } from "../kernels/numbers.ts";
import { example } from "./support.ts";

// An example in a closed column, as a deck that OPM Flow runs.

export const [CELLS, DX] = [2000, 0.02];
const STEPS = 400;
/** With K = 1000 mD, φ = 0.25, Δρ = 200 kg/m³, μ = 1 cP and L = 1 m. */
export const REFERENCE_DAYS = 1.49483;
const REFERENCE_BAR = 490.33e-5;

const column = { halfLength: 20, dx: DX, ends: "closed" };
export const closedExample = (name) => example(name, { delta: 0.25, tau: 0, column, times: [20] });

function tableOf({ capillary, kn }, trapped = 0) {
  const rows = linspace(0, 1 - trapped, 400).map((S) => [
    S,
    S ** 2,
    trapped ? kn(S, 0) : kn(S, S),
    REFERENCE_BAR * capillary.imbibition(Math.max(S, 1e-4)),
  ]);
  return `${[...rows, ...(trapped ? [[1, 1, 0, 0]] : [])].map((row) => row.join(" ")).join("\n")} /`;
}

/** `changes` replace keywords, or as undefined remove them. */
export function deckOf(scenario, changes = {}) {
  const { top, bottom } = rocksBeside(buildModel(scenario));
  const trapped = top.capillary.trapping;
  const halves = (upper, lower) => `${CELLS / 2}*${upper} ${CELLS / 2}*${lower} /`;
  const permeability = halves(1000, 1000 * (scenario.layers?.[0].permeabilityRatio ?? 1));
  const pressures = linspace(100, 100 + 40 * 900 * 9.80665e-5, CELLS - 1);
  const step = (20 * REFERENCE_DAYS) / STEPS;
  const keywords = {
    RUNSPEC: "",
    DIMENS: `1 1 ${CELLS} /`,
    OIL: "",
    WATER: "",
    METRIC: "",
    FMTOUT: "",
    UNIFOUT: "",
    TABDIMS: "2 1 500 /",
    ...(trapped && { SATOPTS: "HYSTER /" }),
    START: "1 JAN 2020 /",
    GRID: "",
    DX: `${CELLS}*100 /`,
    DY: `${CELLS}*100 /`,
    DZ: `${CELLS}*${DX} /`,
    TOPS: "1000 /",
    PORO: `${CELLS}*0.25 /`,
    PERMX: permeability,
    PERMY: permeability,
    PERMZ: permeability,
    PROPS: "",
    SWOF: `${tableOf(top)}\n${tableOf(bottom, trapped)}`,
    ...(trapped && { EHYSTR: "0.1 2 1 0 KR /" }),
    DENSITY: "800 1000 1 /",
    PVTW: "100 1 1e-6 1 0 /",
    PVCDO: "100 1 1e-6 1 0 /",
    ROCK: "100 1e-6 /",
    REGIONS: "",
    SATNUM: halves(1, trapped ? 1 : 2),
    ...(trapped && { IMBNUM: halves(2, 2) }),
    SOLUTION: "",
    PRESSURE: `${pressures.join("\n")} /`,
    SWAT: halves(scenario.initial.top, scenario.initial.bottom),
    SCHEDULE: "",
    TSTEP: `${STEPS - 1}*${step} /`,
    RPTRST: `BASIC=2 /\nTSTEP\n${step} /`,
    END: "",
  };
  return Object.entries({ ...keywords, ...changes })
    .filter(([, data]) => data !== undefined)
    .map(([keyword, data]) => `${keyword}\n${data}\n`)
    .join("");
}
