import { InputError } from "../errors.ts";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses a table whose first column does not rise, or whose columns differ in length. */
export function checkTable(field: string, columns: Record<string, number[]>): void {
  const [[key, nodes], ...others] = Object.entries(columns);
  for (const [name, values] of others) {
    if (values.length !== nodes.length) {
      throw new InputError(`${field}.${name}`, `has ${values.length} rows, but ${key} has ${nodes.length}`);
    }
  }
  checkAscending(`${field}.${key}`, nodes);
}

export function checkAscending(field: string, values: number[]): void {
  const at = values.findIndex((value, i) => i > 0 && value <= values[i - 1]);
  if (at > 0) throw new InputError(field, `must ascend, but ${values[at]} follows ${values[at - 1]}`);
}
