import { readFileSync } from "node:fs";
import { blobSource } from "../../formats/data/source.ts";
import { arraysIn } from "../../formats/results/binary.ts";
import { planRun } from "../../kernels/discretisation/plan.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { layoutOf } from "../../kernels/solvers/plane/layout.ts";
import { deckOf, REFERENCE_DAYS } from "../peerDeck.ts";
import { box, boxMeans, fingerDepths, fingers, planeDistance } from "../planes.ts";
import { boxReference, example, simulateOnCpu } from "../support.ts";
import { hasFlow, inFlow } from "./openFlow.ts";
import { commandOn, figure, heading, inTurns } from "./report.ts";

const fromReference = (S, name) => planeDistance(boxMeans(S), boxReference(name));

export async function boxes() {
  for (const [law, name] of [
    ["none", "none"],
    ["play", "far"],
  ]) {
    heading(`The tilted box, ${law === "none" ? "without hysteresis" : "with the far curves"}, on the CPU`);
    let before;
    for (const columns of [20, 40, 80, 160, 320]) {
      let run;
      const [time] = await inTurns(columns > 160 ? 1 : 3, [
        async () => (run = await simulateOnCpu(box(columns, law))),
      ]);
      const { steps, cycles, solves } = run.work;
      const perStep = time / steps;
      figure(`${4 * columns} × ${columns} cells, in ${steps} steps`, time, "s");
      figure(
        "  distance from the reference",
        fromReference(run.last.plane.S, name),
        "",
        columns === 80 && ["<=", 6e-3],
      );
      figure("  solves a step", solves / steps);
      figure("  cycles a step", cycles / steps, "", ["<=", 5]);
      figure("  for each cell and step", (1e9 * perStep) / (4 * columns ** 2), "ns");
      if (before)
        figure("  time a step, over that of a quarter the cells", perStep / before, "×", ["<=", 4.5]);
      before = perStep;
    }
  }
}

export async function fingering() {
  heading("Fingers in dry sand, on 160 × 48 cells");
  let run;
  const [paper, time] = await inTurns(5, [
    () => simulateOnCpu(example("paper-close")),
    async () => (run = await simulateOnCpu(fingers())),
  ]);
  const [least, greatest] = fingerDepths(run.plan, run.last.plane.S);
  figure("least depth", least);
  figure("greatest depth", greatest);
  figure("time over the paper's run", time / paper, "×", ["<=", 8]);
}

/** The box without hysteresis as a deck. */
function boxDeck(scenario) {
  const model = buildModel(scenario);
  const plan = planRun(model);
  const { cells: rows, columns, dx } = plan;
  const all = (value) => `${rows * columns}*${value} /`;
  return deckOf(scenario, {
    DIMENS: `${columns} 1 ${rows} /`,
    FMTOUT: undefined,
    DX: all(dx),
    DY: all(100),
    DZ: all(dx),
    TOPS: `${columns}*1000 /`,
    PORO: all(0.25),
    PERMX: all(1000),
    PERMY: all(1000),
    PERMZ: all(1000),
    SATNUM: all(1),
    PRESSURE: all(100),
    SWAT: `${layoutOf({ model, plan }).S.join("\n")} /`,
    TSTEP: undefined,
    RPTRST: `BASIC=2 /\nTSTEP\n${10 * REFERENCE_DAYS} /`,
  });
}

export async function boxInFlow() {
  heading("The tilted box without hysteresis on 320 × 80 cells, against OPM Flow, as whole processes");
  if (!hasFlow()) return;
  const scenario = box(80);
  const deck = boxDeck(scenario);
  // A wave crosses about half a cell in such a step. Left to itself, Flow takes four.
  const days = (10 * REFERENCE_DAYS) / 160;
  const steps = [`--solver-max-time-step-in-days=${days}`, `--initial-time-step-in-days=${days}`];
  let theirs, hasty, csv;
  const read = async (stem) =>
    (await arraysIn(blobSource("box", new Blob([readFileSync(`${stem}.UNRST`)])), ["SWAT"])).SWAT;
  const [theirTime, hastyTime, ourTime] = await inTurns(3, [
    async () => (theirs = await inFlow(deck, steps, read)),
    async () => (hasty = await inFlow(deck, [], read)),
    () => (csv = commandOn(scenario, "run", "-")),
  ]);
  const ours = String(csv)
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[3]));
  const [far, near] = [theirs, ours].map((S) => fromReference(S, "none"));
  figure("Flow in its own steps", hastyTime, "s");
  figure("  its distance from the reference", fromReference(hasty, "none"));
  figure("Flow in 160 steps", theirTime, "s");
  figure("  its distance from the reference", far);
  figure("this lab", ourTime, "s");
  figure("  its distance from the reference", near);
  figure("as fast", theirTime / ourTime, "×", [">=", 40]);
  figure("as close", far / near, "×", [">=", 10]);
}
