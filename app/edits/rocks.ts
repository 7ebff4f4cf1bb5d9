import { getField } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { blocksOf } from "../../kernels/simulation/variants/law.ts";

// Edits that concern more than one rock.

/** The fields that set a key of the scenario's `capillary`. The rocks that share its value go on sharing it. */
export function sharedFields(scenario: Scenario, key: string, value: unknown): Record<string, unknown> {
  const paths = blocksOf(scenario, "capillary").map((block) => `${block}.${key}`);
  const before = getField(scenario.capillary, key);
  return Object.fromEntries(
    paths.filter((path) => getField(scenario, path) === before).map((path) => [path, value]),
  );
}
