import { cached } from "../../kernels/cache.ts";
import { LAW_NAMES, LAWS, type LawName } from "../../kernels/physics/hysteresis/index.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { parseScenario } from "../../kernels/scenario/validate.ts";
import { lawFields } from "../../kernels/simulation/variants/law.ts";
import { alike } from "../state/session.ts";

// A pin that is a variation on the scenario follows its edits. Any other holds still, and says what it holds.

const nameOf = (law: LawName): string => (law === "none" ? "No hysteresis" : LAWS[law].title);

export const FROM_A_STEP = "from a sharp step";

/** The variation of this name on a scenario, if there is one. */
export function variationOn(scenario: Scenario, name: string | undefined): Scenario | undefined {
  const law = LAW_NAMES.find((each) => nameOf(each) === name);
  const fields = law
    ? lawFields(scenario, law)
    : name === FROM_A_STEP && { initial: { top: 0.8, bottom: 0.1 } };
  return fields ? withFields(scenario, { name, description: undefined, ...fields }) : undefined;
}

/** The same scenario under each of the other laws among `laws`. */
export function underOtherLaws(
  scenario: Scenario,
  laws: LawName[] = LAW_NAMES.filter((law) => law !== "none"),
): Scenario[] {
  return laws.flatMap(
    (law) => (law !== scenario.capillary.hysteresis && variationOn(scenario, nameOf(law))) || [],
  );
}

/** With its keys in the schema's order. */
export const canonical = cached<Scenario, Scenario>(parseScenario);

const PARTS: Partial<Record<keyof Scenario, string>> = {
  delta: "δ",
  tau: "τ",
  initial: "start",
  flow: "flow",
  capillary: "curves",
  flux: "flux",
  layers: "layers",
  plane: "width",
  physical: "rock and fluids",
};

/** The parts in which a pin is not the scenario, but for what its name says. */
export function partsHeld(pin: Scenario, scenario: Scenario): string[] {
  const [own, current] = [pin, variationOn(scenario, pin.name) ?? scenario].map(canonical);
  return (Object.keys(PARTS) as (keyof Scenario)[]).flatMap((key) =>
    alike(own[key], current[key]) ? [] : (PARTS[key] ?? []),
  );
}

export function pinsAfter(pins: Scenario[], before: Scenario, after: Scenario): Scenario[] {
  return pins.map((pin) => (partsHeld(pin, before).length === 0 && variationOn(after, pin.name)) || pin);
}
