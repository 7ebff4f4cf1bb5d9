import { buildModel } from "../../kernels/model/build.ts";
import { show } from "../../kernels/text.ts";
import { observedModel } from "../../kernels/theory/observed.ts";
import { predictModel } from "../../presentation/prediction.ts";
import { againstLimits, NEAR, relaxingSteps } from "../relaxation.ts";
import { example, simulateOnCpu } from "../support.ts";
import { figure, heading, inTurns, median } from "./report.ts";

const STEPS = 200;

export async function relaxation() {
  heading(`${STEPS} seeded open steps at δ = 1e-6 and τ/δ from 0.1 to 100, on a length of 2`);
  const [distances, fromPaper] = [[], []];
  for (const [n, scenario] of relaxingSteps(STEPS).entries()) {
    const started = performance.now();
    const { observed, paper, warnings, model } = await againstLimits(scenario).catch(({ message }) => ({
      observed: Infinity,
      warnings: [message],
    }));
    distances.push(observed);
    fromPaper.push(paper);
    const seconds = (performance.now() - started) / 1000;
    if (observed <= NEAR && seconds < 60) continue;
    const said = model ? predictModel(model, []).notes : [];
    const name = `no. ${n}, ${scenario.capillary.hysteresis}, τ/δ = ${show(scenario.tau / scenario.delta)}`;
    console.log(
      `    ${name}: ${show(observed)}, in ${show(seconds, 2)} s. ${[...said, ...warnings].join(" ")}`,
    );
  }
  figure(`within ${NEAR} of the observed limit`, distances.filter((each) => each <= NEAR).length, "", [
    ">=",
    STEPS,
  ]);
  figure(`within ${NEAR} of the paper's limit`, fromPaper.filter((each) => each <= NEAR).length);
  figure("median distance from the observed limit", median(distances));
}

export async function derived() {
  heading("The derived part of a prediction, over the paper's run");
  const names = ["overshoot", "plateaus", "plateau-with-hysteresis", "dry-sand", "mcwhorter-sunada"];
  const cases = [
    ...names.map((name) => [name, example(name)]),
    ["level", example("paper-close", { flow: { gravity: 0 } })],
  ];
  for (const [name, scenario] of cases) {
    // A new τ and a new state each time, as under a slider, so that nothing is found in a cache.
    let turn = 0;
    const predict = () => {
      const tau = (scenario.tau ?? 0) * (1 + 1e-6 * ++turn);
      return predictModel(observedModel(buildModel({ ...scenario, ...(tau && { tau }) })), []);
    };
    const [own, paper] = await inTurns(7, [predict, () => simulateOnCpu(example("paper-close"))]);
    figure(`${name}, ${show(1000 * own, 2)} ms`, own / paper, "", ["<=", 0.1]);
  }
}
