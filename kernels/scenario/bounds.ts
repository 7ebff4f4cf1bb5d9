import type * as v from "valibot";
import { getField } from "./edit.ts";
import { scenarioSchema, type Scenario } from "./schema.ts";
import { entriesOf, type Shape } from "./validate.ts";

/** One end of an interval. An open one does not belong to it. */
export interface Bound {
  value: number;
  open: boolean;
}

const actionsOf = (shape: Shape): Shape[] =>
  shape.wrapped ? actionsOf(shape.wrapped) : (shape.pipe?.flatMap(actionsOf) ?? [shape]);

/** The interval that the schema allows for the number at a dotted path, whatever the other fields hold. */
export function boundsAt(scenario: Scenario, path: string): [low: Bound, high: Bound] {
  let [shape, value]: [Shape | undefined, unknown] = [scenarioSchema as v.GenericSchema, scenario];
  for (const key of path.split(".")) {
    const own: Shape | undefined = shape?.wrapped ?? shape;
    shape = own?.item ?? (own && entriesOf(own, value)?.[key]);
    value = getField(value, key);
  }
  const actions = shape ? actionsOf(shape) : [];
  const bound = (closed: string, open: string, otherwise: number): Bound => {
    const found = actions.findLast(({ type }) => type === closed || type === open);
    return { value: Number(found?.requirement ?? otherwise), open: found?.type !== closed };
  };
  return [bound("min_value", "gt_value", -Infinity), bound("max_value", "lt_value", Infinity)];
}
