import { parseScenario } from "../scenario/validate.ts";
import { modelOf, type Model } from "./model.ts";

/** Checks a scenario from anywhere, and turns it into functions. Throws `InputError`. */
export function buildModel(input: unknown): Model {
  return modelOf(parseScenario(input));
}
