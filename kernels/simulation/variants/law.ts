// A scenario under another law.

import { type LawName, LAWS } from "../../physics/hysteresis/index.ts";
import { getField } from "../../scenario/edit.ts";
import type { CapillarySpec, Scenario } from "../../scenario/schema.ts";

/** The paths of the layers and the lenses. */
export function otherRocks({ layers = [], plane }: Scenario): string[] {
  return [
    ...layers.map((_, n) => `layers.${n}`),
    ...(plane?.lenses ?? []).map((_, n) => `plane.lenses.${n}`),
  ];
}

/** The paths of every such block: the scenario's, and those that layers and lenses have of their own. */
export function blocksOf(scenario: Scenario, key: "flux" | "capillary"): string[] {
  return [key, ...otherRocks(scenario).map((path) => `${path}.${key}`)].filter((path) =>
    getField(scenario, path),
  );
}

/** The fields that put every rock under a law, or those whose `capillary` blocks are at `paths`. */
export function lawFields(
  scenario: Scenario,
  law: LawName,
  paths = blocksOf(scenario, "capillary"),
): Record<string, unknown> {
  const fieldsOf = (capillary: CapillarySpec): Record<string, unknown> => {
    const { imbibition, drainage, single } = capillary;
    // The curve that was measured or published is a soil's drying curve, and never one that is a mere multiple.
    const drying =
      drainage &&
      drainage.type !== "scaled" &&
      (scenario.physical?.waterContent || imbibition.type === "scaled");
    const missing = Object.entries(LAWS[law].parameters).filter(([name]) => !(name in capillary));
    return {
      hysteresis: law,
      ...(law === "none"
        ? drying && !single && { single: "drainage" }
        : !drainage && { drainage: { type: "scaled", ratio: 1.3 } }),
      ...Object.fromEntries(missing.map(([name, { usual }]) => [name, usual])),
    };
  };
  return Object.fromEntries(
    paths.flatMap((path) =>
      Object.entries(fieldsOf(getField(scenario, path) as CapillarySpec)).map(([key, value]) => [
        `${path}.${key}`,
        value,
      ]),
    ),
  );
}
