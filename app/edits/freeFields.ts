import { quantityAt } from "../../kernels/analysis/calibration/parameters.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";

// The fields that the page offers to fit.

const WHOLE: Record<string, string> = {
  "physical.conductivity": "Conductivity K",
  "physical.permeability": "Permeability",
  "physical.porosity": "Porosity, or θ_s",
  "physical.residualWetting": "Residual saturation",
  "physical.relaxation": "Relaxation τ",
  delta: "δ",
  tau: "τ",
  "initial.top": "S_T",
  "initial.bottom": "S_B",
};

/** Of one rock, whose fields start with `at`. A shape that the curves and the conductivity share is one parameter. */
function ofRock(scenario: Scenario, at: string): [field: string, label: string][] {
  const keysOf = (block: string): string[] =>
    Object.keys(getField(scenario, at + block) ?? {}).filter((key) => key !== "type");
  const blocks = {
    "capillary.imbibition": "of p_i",
    "capillary.drainage": "of p_d",
    flux: "of the flux",
    capillary: "",
  };
  const all = Object.entries(blocks).flatMap(([block, whose]) =>
    keysOf(block).map((key) => ({ path: `${at}${block}.${key}`, key, whose })),
  );
  const numeric = all.filter(({ path }) => typeof getField(scenario, path) === "number");
  const shared = (a: (typeof all)[number]): typeof all =>
    numeric.filter(
      (b) =>
        b === a ||
        (b.key === a.key && b.key !== "a" && getField(scenario, a.path) === getField(scenario, b.path)),
    );
  return [
    ...["permeabilityRatio", "porosityRatio"].map((key): [string, string] => [
      at + key,
      key.replace("Ratio", " ratio"),
    ]),
    ...numeric
      .filter((own) => shared(own)[0] === own)
      .map((own): [string, string] => [
        shared(own)
          .map(({ path }) => path)
          .join("+"),
        `${own.key} ${shared(own)
          .map(({ whose }) => whose)
          .join(" and ")}`.trim(),
      ]),
  ];
}

/** The layers of a long list are fitted from the command. */
const MOST_LAYERS = 4;

export function freeFields(scenario: Scenario): [field: string, label: string][] {
  const layers = (scenario.layers ?? [])
    .slice(0, MOST_LAYERS)
    .flatMap((_, n) =>
      ofRock(scenario, `layers.${n}.`).map(([field, label]): [string, string] => [
        field,
        `${label}, layer ${n + 1}`,
      ]),
    );
  return [...ofRock(scenario, ""), ...Object.entries(WHOLE), ...layers].filter(([field]) =>
    Number.isFinite(quantityAt(scenario, field.split("+")[0])[0]),
  );
}
