import * as v from "valibot";
import { InputError } from "../errors.ts";
import { quote, suggest } from "../text.ts";
import { isRecord } from "./checks.ts";
import { SCENARIO_VERSION, scenarioSchema, type Scenario } from "./schema.ts";

/** The parts of a valibot schema that say which keys and which numbers it takes. */
export interface Shape {
  type: string;
  entries?: Record<string, Shape>;
  options?: Shape[];
  wrapped?: Shape;
  item?: Shape;
  literal?: unknown;
  pipe?: readonly Shape[];
  requirement?: unknown;
}

/** The keys of an object, or of that variant which a value is. */
export function entriesOf({ type, options, entries }: Shape, value: unknown): Shape["entries"] {
  return type === "variant"
    ? options?.find((option) => isRecord(value) && option.entries?.type.literal === value.type)?.entries
    : entries;
}

/** A misspelt key is also a missing key. Looking for it first reports the cause, not the symptom. */
function refuseUnknownKeys(shape: Shape, value: unknown, path: string[]): void {
  if (shape.wrapped) return refuseUnknownKeys(shape.wrapped, value, path);
  const { item } = shape;
  if (item?.entries && Array.isArray(value)) {
    value.forEach((entry, i) => refuseUnknownKeys(item, entry, [...path, String(i)]));
  }
  if (!isRecord(value)) return;
  const entries = entriesOf(shape, value);
  if (!entries) return;
  for (const key of Object.keys(value)) {
    if (!Object.hasOwn(entries, key)) {
      const field = [...path, key.slice(0, 40)].join(".");
      throw new InputError(field, `unknown key; ${suggest(key, Object.keys(entries))}`);
    }
    refuseUnknownKeys(entries[key], value[key], [...path, key]);
  }
}

const TYPE_NAMES: Record<string, string> = {
  number: "a number",
  string: "text in quotes",
  array: "a list",
  boolean: "true or false",
};

function explain(issue: v.BaseIssue<unknown>): string {
  const { input } = issue;
  if (input === undefined) return "is missing";
  if (issue.kind === "validation") {
    return typeof input === "number" ? `${issue.message}, not ${input}` : issue.message;
  }
  const choices = [...(issue.expected ?? "").matchAll(/"([^"]+)"/g)].map((match) => match[1]);
  const received = typeof input === "string" ? quote(input) : issue.received;
  if (choices.length > 0) return `${received} is unknown; ${suggest(received.replaceAll('"', ""), choices)}`;
  const wanted = issue.type === "union" ? issue.message : (TYPE_NAMES[issue.type] ?? "an object");
  return `must be ${wanted}, not ${received}`;
}

/** Checks a stored document against its schema and its version, naming the first field that is wrong. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  { kind, version }: { kind: string; version: number },
): v.InferOutput<Schema> {
  if (!isRecord(input)) throw new InputError(kind, "must be a JSON object");
  if (typeof input.version === "number" && input.version > version) {
    throw new InputError(
      "version",
      `this ${kind} is version ${input.version}, newer than the ${version} that this lab reads; update Capillary Lab`,
    );
  }
  if (input.version !== version)
    throw new InputError("version", `is missing or wrong; write "version": ${version}`);
  refuseUnknownKeys(schema, input, []);
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  throw new InputError(v.getDotPath(result.issues[0]) ?? kind, explain(result.issues[0]));
}

/** Checks the form of a scenario. `modelOf` goes on to check its mathematics. */
export function parseScenario(input: unknown): Scenario {
  return validate(scenarioSchema, input, { kind: "scenario", version: SCENARIO_VERSION });
}
