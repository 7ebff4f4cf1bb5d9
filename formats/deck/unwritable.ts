import { columnOf } from "../../kernels/discretisation/plan.ts";
import { InputError } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { rockAt, type Model } from "../../kernels/model/model.ts";
import { midpoints, round } from "../../kernels/numbers.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import { AIR } from "../../kernels/scenario/fluids.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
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

/** Something that a deck cannot hold, and the change that would mend it: in words, and as fields to set. */
interface Obstacle {
  field: string;
  reason: string;
  remedy: string;
  fields: Record<string, unknown>;
}

type Demand = [broken: unknown, field: string, reason: string, remedy: string, fields: Obstacle["fields"]];

function obstaclesOf(model: Model, halfLength: number): Obstacle[] {
  const { scenario, tau, flow, scales } = model;
  const { physical } = scenario;
  const strata = strataOf(model, halfLength);
  const [own] = strata;
  const mobile = ({ irreducible, maxWetting }: typeof own): number => maxWetting - irreducible;
  const relaxation = physical ? "physical.relaxation" : "tau";
  // Under Richards' equation the other phase moves freely, as air nearly does.
  const M = physical ? undefined : scales.M < Infinity ? scales.M : 50;
  const closed = { "column.ends": "closed", "column.halfLength": halfLength };
  const demands: Demand[] = [
    [
      tau > 0,
      relaxation,
      "a deck has no dynamic capillarity, τ; leave it out",
      "no relaxation τ",
      { [relaxation]: undefined },
    ],
    [
      flow.richards,
      "flow.richards",
      "a deck has two phases",
      "two phases",
      {
        "flow.richards": undefined,
        ...(physical
          ? { "physical.nonWetting": physical.nonWetting ?? AIR }
          : { flux: own.flux.type === "formula" ? { type: "corey", M, nw: 2, nn: 2 } : { ...own.flux, M } }),
      },
    ],
    [
      flow.gravity !== 1,
      "flow.gravity",
      "a deck's column stands upright",
      "an upright column",
      { "flow.gravity": undefined },
    ],
    [
      flow.ends !== "closed" && scenario.flow,
      "flow",
      "a deck's column is closed, and nothing flows through it",
      "closed ends, and no flow",
      { flow: undefined, ...closed },
    ],
    [
      flow.ends !== "closed" && !scenario.flow,
      "column.ends",
      'a deck has no open ends; set it to "closed"',
      "closed ends",
      closed,
    ],
    ...strata.flatMap((stratum): Demand[] => {
      const { field, flux, capillary } = stratum;
      const { hysteresis: law, curvature = 0.1 } = capillary;
      const greatest = flux.type === "table" ? Math.max(...flux.kw, ...flux.kn) : 1;
      const corey = { [`${field}flux`]: { type: "corey", M, nw: 2, nn: 2 } };
      const shared = (own.capillary.curvature ?? 0.1) * mobile(own);
      const [{ hysteresis }, { drainage = { type: "scaled", ratio: 1 } }] = [own.capillary, capillary];
      return [
        [
          flux.type === "formula",
          `${field}flux`,
          "a deck needs the permeability of each phase, which a formula does not give",
          "Corey's permeabilities",
          corey,
        ],
        [
          greatest > 1,
          `${field}flux`,
          "a deck's relative permeabilities are at most 1",
          "Corey's permeabilities",
          corey,
        ],
        [
          flux.type !== "formula" && (flux.M ?? scales.M) !== scales.M,
          `${field}flux.M`,
          "a deck has the same fluids in every layer",
          "one M for every layer",
          { [`${field}flux.M`]: M },
        ],
        [
          law !== "none" && law !== "killough",
          `${field}capillary.hysteresis`,
          `a deck has no law "${law}"; use "killough" or "none"`,
          "Killough's law",
          { [`${field}capillary`]: { ...capillary, hysteresis: "killough" } },
        ],
        [
          law !== own.capillary.hysteresis ||
            (law === "killough" && Math.abs(curvature * mobile(stratum) - shared) > 1e-6),
          `${field}capillary`,
          "a deck has one law and one curvature for every layer",
          "one law and curvature for every layer",
          {
            [`${field}capillary`]: {
              ...capillary,
              hysteresis,
              drainage,
              curvature: round(shared / mobile(stratum), 9),
            },
          },
        ],
      ];
    }),
    [
      !startsDrained(model, halfLength),
      "initial",
      'a deck starts every cell on its drainage curve; set initial.curve to "drainage"',
      "a start on the drainage curve",
      { "initial.curve": "drainage", "initial.topPressure": undefined, "initial.bottomPressure": undefined },
    ],
  ];
  return demands.flatMap(([broken, field, reason, remedy, fields]) =>
    broken ? { field, reason, remedy, fields } : [],
  );
}

/** Refuses a scenario that a deck cannot hold, and names every field that stands in the way. */
export function refuseUnwritable(model: Model, halfLength: number): void {
  const [first, ...others] = obstaclesOf(model, halfLength);
  if (first)
    throw new InputError(
      first.field,
      [first.reason, ...others.slice(0, 5).map(({ field, reason }) => `${field}: ${reason}`)].join(". "),
    );
}

/** The nearest column that a deck can hold, and what had to change. One change can call for another, so they are made in turn. */
export function writableColumn(given: Model): { scenario: Scenario; changes: string[] } {
  const changes = new Set<string>();
  for (let model = given; ;) {
    const [obstacle] = obstaclesOf(model, columnOf(model).halfLength);
    if (!obstacle) return { scenario: model.scenario, changes: [...changes] };
    changes.add(obstacle.remedy);
    model = buildModel(withFields(model.scenario, obstacle.fields));
  }
}
