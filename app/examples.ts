import type { Session } from "../formats/session.ts";
import type { LawName } from "../kernels/physics/hysteresis/index.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { FROM_A_STEP, underOtherLaws, variationOn } from "./edits/pins.ts";

const files = import.meta.glob<Scenario>("../examples/*.json", { eager: true, import: "default" });

/** Every file in examples/, by its name without the ending. */
export const EXAMPLES = new Map(
  Object.entries(files).map(([path, scenario]) => [path.replace(/^.*\/|\.json$/g, ""), scenario]),
);

export const FIRST_EXAMPLE = "paper-close";

const GROUPS: Record<string, string[]> = {
  "The paper": ["paper-close", "paper-far", "no-hysteresis", "case-1", "case-2", "water-methane"],
  "As capillarity vanishes": ["vanishing", "smooth-or-sharp", "frozen-layer"],
  Relaxation: ["overshoot", "plateaus", "plateau-with-hysteresis", "relaxation-thaws", "dry-sand"],
  "Real fluids and columns": [
    "sand",
    "raised-sand",
    "co2-brine",
    "closed-column",
    "reflections",
    "wet-layer",
    "two-jumps",
    "oil-wet",
  ],
  "Layers and trapping": ["two-rocks", "capillary-barrier", "co2-breakthrough", "trapping", "rising-plume"],
  "Rain and injection": [
    "rain-on-sand",
    "probes-in-sand",
    "barrier-under-rain",
    "swept-shock",
    "buckley-leverett",
    "co2-chase",
  ],
  "Two dimensions": ["half-survives", "half-thaws", "fingers", "second-rain", "co2-lenses"],
  Benchmarks: ["broadbridge-white", "mcwhorter-sunada", "vanderborght"],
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

const THREE_MODELS: LawName[] = ["play", "extended-play", "lenhard-parker"];
/** The runs that some examples open with, pinned. */
const PINS: Record<string, (scenario: Scenario) => Scenario[]> = {
  "three-models-agree": (scenario) => underOtherLaws(scenario, THREE_MODELS),
  "three-models-part": (scenario) => underOtherLaws(scenario, THREE_MODELS),
  "five-laws": (scenario) => underOtherLaws(scenario, ["none", ...THREE_MODELS, "killough"]),
  "raised-sand": (scenario) => underOtherLaws(scenario, ["none"]),
  "rain-on-sand": (scenario) => underOtherLaws(scenario, ["none"]),
  "smooth-or-sharp": (scenario) => [variationOn(scenario, FROM_A_STEP) ?? scenario],
};

/** Whether the pins came with the scenario's example, and should go with it. */
export function bringsPins({ name }: Scenario): boolean {
  return Object.keys(PINS).some((key) => example(key).name === name);
}

export function exampleSession(
  name: string,
): Pick<Session, "scenario" | "pins" | "depths" | "measured" | "view" | "followsMachine"> {
  const scenario = example(name);
  const free = ["capillary.imbibition.a", "capillary.drainage.a", "physical.conductivity"];
  const fitted =
    name === "probes-in-sand" &&
    ({
      view: "measure",
      measured: { lots: [], answers: {}, example: true, free },
    } satisfies Partial<Session>);
  return {
    scenario,
    pins: PINS[name]?.(scenario),
    followsMachine: scenario.plane && true,
    ...fitted,
    ...(name === "raised-sand" && { depths: [50, 80, 105] }),
  };
}
