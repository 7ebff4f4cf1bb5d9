import { round } from "../../kernels/numbers.ts";
import { PARAMETERS } from "../../kernels/physics/hysteresis/index.ts";
import { getField, withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { readQuantity } from "../../kernels/scenario/units.ts";
import { blocksOf } from "../../kernels/simulation/variants/law.ts";

// The same problem in other units. Fluxes, pressures at the ends and properties carry their own, and stay as they are.

export type Reference = "length" | "time" | "pressure";

/** What a scenario's numbers of one kind are multiplied by when its reference becomes `text`. */
export function factorOf({ physical }: Scenario, kind: Reference, text: string): number {
  const [before, after] = [physical?.[kind] ?? text, text].map((each) =>
    readQuantity(each, kind, `physical.${kind}`),
  );
  // Curves count in p_ref itself, and x and t in the units of theirs.
  return kind === "pressure" ? before.si / after.si : before.unitSize / after.unitSize;
}

/** The paths of the numbers, and lists of numbers, of each kind. */
function pathsOf(scenario: Scenario, kind: Reference): string[] {
  const each = (list: string, ...keys: string[]): string[] =>
    ((getField(scenario, list) as unknown[] | undefined) ?? []).flatMap((_, n) =>
      keys.map((key) => `${list}.${n}.${key}`),
    );
  if (kind === "time") return ["times"];
  if (kind === "length")
    return [
      ...["column.halfLength", "column.dx", "initial.profile.x", "initial.profile.waterTable"],
      ...["plane.width", "plane.noise.length", "plane.noise.interface"],
      typeof scenario.plane?.interface === "string" ? "plane.amplitude" : "plane.interface",
      ...each("layers", "from"),
      ...each("plane.lenses", "x", "y", "thickness", "width"),
    ];
  const parameters = Object.entries(PARAMETERS).flatMap(([name, { pressure }]) => (pressure ? name : []));
  const keys = [
    ...["imbibition", "drainage"].flatMap((curve) => ["a", "p", "offset"].map((key) => `${curve}.${key}`)),
    ...parameters,
  ];
  return [
    ...["initial.topPressure", "initial.bottomPressure", "initial.profile.p"],
    ...blocksOf(scenario, "capillary").flatMap((block) => keys.map((key) => `${block}.${key}`)),
  ];
}

/** The fields that set a reference, with every number that counts in it. Throws `InputError`. */
export function referenceFields(scenario: Scenario, kind: Reference, text: string): Record<string, unknown> {
  const factor = factorOf(scenario, kind, text);
  const fields: Record<string, unknown> = { [`physical.${kind}`]: text };
  if (factor === 1) return fields;
  const scaled = (value: number): number => round(value * factor, 12);
  for (const path of pathsOf(scenario, kind)) {
    const value = getField(scenario, path) ?? (path === "plane.amplitude" ? 1 : undefined);
    if (typeof value === "string") fields[path] = `${scaled(1)}*(${value})`;
    else if (value !== undefined)
      fields[path] = Array.isArray(value) ? value.map(scaled) : scaled(value as number);
  }
  const { changes } = scenario.flow ?? {};
  if (kind === "time" && changes)
    fields["flow.changes"] = changes.map((change) => ({ ...change, at: scaled(change.at) }));
  for (const path of kind === "length" ? ["initial.profile.S", "plane.interface", "plane.inflow"] : []) {
    const formula = getField(scenario, path);
    if (typeof formula === "string") fields[path] = formula.replace(/\b(x|y|width)\b/g, `($1/${scaled(1)})`);
  }
  return fields;
}

/** A scenario with these references of another's. One of the two without units leaves it as it is. */
export function inUnitsOf({ physical }: Scenario, scenario: Scenario, kinds: readonly Reference[]): Scenario {
  return physical && scenario.physical
    ? kinds.reduce((each, kind) => withFields(each, referenceFields(each, kind, physical[kind])), scenario)
    : scenario;
}
