import { example } from "../../support.ts";

function curves(a, ratio) {
  const imbibition = { type: "vanGenuchten", a, m: 0.92 };
  return ratio === 1
    ? { hysteresis: "none", imbibition }
    : { hysteresis: "play", imbibition, drainage: { type: "scaled", ratio } };
}

/** A separate implementation's flux and sides at x = 0. `freezes` marks the one whose run has a frozen layer. */
export const REFERENCES = [
  ...[
    [0.8, 3.2, 2, 1, 0.12462117, 0.51590263, 0.26541482],
    [0.8, 2.8, 2, 1, 0.05517109, 0.75277137, 0.16951349],
    [0.8, 4, 0.5, 1, 0.0625, 0.7341066, 0.5],
    [0.9, 3.2, 2, 1.1, 0.07544944, 0.70148198, 0.20022258],
  ].map(([top, a, permeabilityRatio, ratio, ...sides]) => ({
    name: `two rocks from ${top}, with a = ${a} below`,
    scenario: example("two-rocks", {
      "initial.top": top,
      capillary: curves(3.5, ratio),
      layers: [{ from: 0, permeabilityRatio, capillary: curves(a, ratio) }],
    }),
    sides,
    freezes: ratio > 1,
  })),
  ...[
    [0.6, 0.62747156],
    [0.8, 0.66200034],
  ].map(([top, above]) => ({
    name: `trapping from ${top}`,
    scenario: example("trapping", { "initial.top": top }),
    sides: [0.09062039, above, 0.40064737],
    freezes: false,
  })),
];
