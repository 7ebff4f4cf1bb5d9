import type { Session } from "../formats/session.ts";
import { withFields } from "../kernels/model/edit.ts";
import { LAWS } from "../kernels/model/laws/index.ts";
import { LAW_NAMES, type Scenario } from "../kernels/model/scenario.ts";

const files = import.meta.glob<Scenario>("../examples/*.json", { eager: true, import: "default" });

/** Every file in examples/, by its name without the ending. */
export const EXAMPLES = new Map(
  Object.entries(files).map(([path, scenario]) => [path.replace(/^.*\/|\.json$/g, ""), scenario]),
);

export const FIRST_EXAMPLE = "paper-close";

const GROUPS: Record<string, string[]> = {
  "The paper": ["paper-close", "paper-far", "no-hysteresis", "case-1", "case-2", "water-methane"],
  "Real fluids and columns": ["sand", "co2-brine", "closed-column", "wet-layer"],
};

/** The menu of examples. A file that no group names is listed as going beyond the paper. */
export const EXAMPLE_GROUPS: [string, string[]][] = Object.entries({
  "The paper": [],
  "Beyond the paper": [...EXAMPLES.keys()].filter((name) => !Object.values(GROUPS).flat().includes(name)),
  ...GROUPS,
});

export function example(name: string): Scenario {
  const scenario = EXAMPLES.get(name);
  if (!scenario) throw new Error(`There is no example "${name}".`);
  return scenario;
}

/** The same scenario under each of the other hysteresis laws. */
export function underOtherLaws(scenario: Scenario): Scenario[] {
  const { hysteresis, scanningSlope = 10 } = scenario.capillary;
  return LAW_NAMES.filter((law) => law !== "none" && law !== hysteresis).map((law) =>
    withFields(scenario, {
      name: LAWS[law].title,
      description: undefined,
      "capillary.hysteresis": law,
      "capillary.scanningSlope": scanningSlope,
    }),
  );
}

/** The examples that compare models open with the other two pinned. */
export function exampleSession(name: string): Pick<Session, "scenario" | "pins"> {
  const scenario = example(name);
  return { scenario, pins: name.startsWith("three-models") ? underOtherLaws(scenario) : undefined };
}
