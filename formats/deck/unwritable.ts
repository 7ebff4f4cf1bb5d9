import { InputError } from "../../kernels/errors.ts";
import { rockAt, type Model } from "../../kernels/model/model.ts";
import { midpoints } from "../../kernels/numbers.ts";
import { strataOf } from "./strata.ts";

/** The simulators start every cell on its drainage curve. */
function startsDrained(model: Model, halfLength: number): boolean {
  const { saturation, topPressure, bottomPressure } = model.initial;
  return midpoints(-halfLength, halfLength, 1000).every((x) => {
    const { imbibition, drainage } = rockAt(model, x).capillary;
    const p = drainage(Math.max(saturation(x), 1e-9));
    return imbibition === drainage || (x < 0 ? topPressure : bottomPressure) >= p - 1e-6 * Math.abs(p);
  });
}

/** Refuses a scenario that a deck cannot hold, and names every field that stands in the way. */
export function refuseUnwritable(model: Model, halfLength: number): void {
  const { scenario, tau, flow, scales } = model;
  const strata = strataOf(model, halfLength);
  const [own] = strata;
  const mobile = ({ driest, wettest }: typeof own): number => wettest - driest;
  const demands: [broken: unknown, field: string, reason: string][] = [
    [
      tau > 0,
      scenario.physical ? "physical.relaxation" : "tau",
      "a deck has no dynamic capillarity, τ; leave it out",
    ],
    [flow.richards, "flow.richards", "a deck has two phases"],
    [flow.gravity !== 1, "flow.gravity", "a deck's column stands upright"],
    [
      flow.ends !== "closed" && scenario.flow,
      "flow",
      "a deck's column is closed, and nothing flows through it",
    ],
    [flow.ends !== "closed" && !scenario.flow, "column.ends", 'a deck has no open ends; set it to "closed"'],
    ...strata.flatMap((stratum): typeof demands => {
      const { field, flux, capillary } = stratum;
      const { hysteresis: law, curvature = 0.1 } = capillary;
      const greatest = flux.type === "table" ? Math.max(...flux.kw, ...flux.kn) : 1;
      return [
        [
          flux.type === "formula",
          `${field}flux`,
          "a deck needs the permeability of each phase, which a formula does not give",
        ],
        [greatest > 1, `${field}flux`, "a deck's relative permeabilities are at most 1"],
        [
          flux.type !== "formula" && (flux.M ?? scales.M) !== scales.M,
          `${field}flux.M`,
          "a deck has the same fluids in every layer",
        ],
        [
          law !== "none" && law !== "killough",
          `${field}capillary.hysteresis`,
          `a deck has no law "${law}"; use "killough" or "none"`,
        ],
        [
          law !== own.capillary.hysteresis ||
            (law === "killough" &&
              Math.abs(curvature * mobile(stratum) - (own.capillary.curvature ?? 0.1) * mobile(own)) > 1e-6),
          `${field}capillary`,
          "a deck has one law and one curvature for every layer",
        ],
      ];
    }),
    [
      !startsDrained(model, halfLength),
      "initial",
      'a deck starts every cell on its drainage curve; set initial.curve to "drainage"',
    ],
  ];
  const [first, ...others] = demands.filter(([broken]) => broken);
  if (first)
    throw new InputError(
      first[1],
      [first[2], ...others.slice(0, 5).map(([, field, reason]) => `${field}: ${reason}`)].join(". "),
    );
}
