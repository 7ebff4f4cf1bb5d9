import { isRecord } from "./checks.ts";
import type { Scenario } from "./schema.ts";

/** The value at a dotted path such as `initial.top` or `times.0`. */
export function getField(root: unknown, path: string): unknown {
  return path
    .split(".")
    .reduce(
      (node, key) => (typeof node === "object" && node !== null ? Reflect.get(node, key) : undefined),
      root,
    );
}

function replaced(node: unknown, [key, ...rest]: string[], value: unknown): unknown {
  const child = rest.length > 0 ? replaced(getField(node, key), rest, value) : value;
  if (Array.isArray(node) && /^\d{1,4}$/.test(key)) return Object.assign([...node], { [key]: child });
  const entries = Object.entries({ ...(isRecord(node) ? node : {}), [key]: child });
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}

/** A copy with the given dotted paths set; `undefined` removes one. The copy has yet to be validated. */
export function withFields(scenario: Scenario, fields: Record<string, unknown>): Scenario {
  let edited: unknown = scenario;
  for (const [path, value] of Object.entries(fields)) edited = replaced(edited, path.split("."), value);
  return edited as Scenario;
}
