// A user's program, compiled and run against the installed package.
import { InputError, predict, simulate, type Scenario } from "capillary-lab";

const scenario: Scenario = {
  version: 1,
  flux: { type: "corey", M: 1, nw: 2, nn: 2 },
  capillary: {
    hysteresis: "play",
    imbibition: { type: "vanGenuchten", a: 3.5, m: 0.92 },
    drainage: { type: "vanGenuchten", a: 5, m: 0.9 },
  },
  initial: { top: 0.8, bottom: 0.1 },
  delta: 0.25,
  times: [20],
};

const predicted: number = predict(scenario).interface?.below ?? NaN;
const { S } = (await simulate(scenario)).snapshots[0];
if (!(Math.abs(S[S.length / 2] - predicted) < 1e-3)) throw new Error("The run misses the prediction.");

// @ts-expect-error The types must be real ones, which know that δ is a number.
const refusal = await simulate({ ...scenario, delta: "small" }).catch((error: unknown) => error);
if (!(refusal instanceof InputError)) throw new Error("Bad input was not refused.");
