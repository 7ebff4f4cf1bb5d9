// The two schemes that the CPU kernel is measured against, for play-type hysteresis on the whole mesh.
// They use the kernel's own tables and mesh units, so the ratios measure the scheme and its tuning alone.
// Each runs in a process of its own, where the engine compiles it best, and prints its result as JSON.
import { CellProperties } from "../../kernels/discretisation/rockTable.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { setUp } from "../../kernels/simulation/run.ts";
import { distanceFromReference, example } from "../support.ts";

function baseline(problem) {
  const { cells, layers, tau, periods } = problem;
  const [inflow, outflow] = [periods[0].top.inflow, -periods[0].bottom.inflow];
  const { rock } = layers[0];
  const cell = new CellProperties(rock);
  const field = () => new Float64Array(cells);
  const [change, h, pWet, pDry, gWet, gDry, offset, weight] = Array.from({ length: 8 }, field);
  const { S, p, branch } = problem.start();
  const gOf = (i) => (branch[i] < 0 ? gWet[i] : branch[i] > 0 ? gDry[i] : 0);
  const rateOf = (i) => gOf(i) * ((branch[i] < 0 ? pWet[i] : pDry[i]) - p[i]);

  /** Solves rate + flux divergence = 0 for p, and says whether any cell changed branch. */
  function solve() {
    let [fluxAbove, excess, load, share] = [inflow, 0, 0, 0];
    for (let i = 0; i < cells; i++) {
      const m = i + 1 < cells ? (h[i] + h[i + 1]) / 2 : 0;
      const flux = i + 1 < cells ? m * (1 + p[i + 1] - p[i]) : outflow;
      excess = gOf(i) + share * excess;
      load = rateOf(i) + flux - fluxAbove + share * load;
      share = weight[i] = m / (excess + m);
      offset[i] = load / (excess + m);
      fluxAbove = flux;
    }
    let correction = 0;
    let changed = false;
    for (let i = cells - 1; i >= 0; i--) {
      correction = offset[i] + weight[i] * correction;
      p[i] += correction;
      const wanted = p[i] < pWet[i] ? -1 : p[i] > pDry[i] ? 1 : 0;
      const lawful = wanted < 0 ? gWet[i] * (pWet[i] - p[i]) : wanted > 0 ? gDry[i] * (pDry[i] - p[i]) : 0;
      if (Math.abs(lawful - rateOf(i)) > 1e-11) {
        branch[i] += Math.sign(wanted - branch[i]);
        changed = true;
      }
    }
    return changed;
  }

  /** With `implicit` 0, the curves are taken as they stand, and this is a forward Euler step. */
  function step(ratio, carry, k, implicit) {
    for (let i = 0; i < cells; i++) {
      cell.S = S[i] + ratio * change[i];
      rock.evaluate(cell);
      const back = (carry - ratio) * change[i];
      const wetSlope = implicit && -cell.imbibitionSlope;
      const drySlope = implicit && -cell.drainageSlope;
      h[i] = cell.mobility;
      pWet[i] = cell.imbibition + wetSlope * back;
      pDry[i] = cell.drainage + drySlope * back;
      gWet[i] = 1 / (tau - k * wetSlope);
      gDry[i] = 1 / (tau - k * drySlope);
    }
    while (solve());
    for (let i = 0; i < cells; i++) {
      change[i] = carry * change[i] + k * rateOf(i);
      S[i] += change[i];
    }
  }
  return { S, step };
}

/** The paper's scheme: a pressure solve, then an explicit step of 1e-4. */
function explicitSteps(problem, steps) {
  const { S, step } = baseline(problem);
  for (let n = 0; n < steps; n++) step(0, 0, 1e-4 / problem.units.time, 0);
  return S;
}

/** Semi-implicit BDF2, with steps that grow by 5% from 1e-4 to 0.2 δ. */
function plainRun({ problem, model }) {
  const { S, step } = baseline(problem);
  for (let [t, wanted, before] = [0, 1e-4, Infinity]; t < model.endTime - 1e-9;) {
    const dt = Math.min(wanted, model.endTime - t);
    const r = dt / before;
    step(r, (r * r) / (1 + 2 * r), (dt * (1 + r)) / (1 + 2 * r) / problem.units.time, 1);
    [t, wanted, before] = [t + dt, Math.min(1.05 * wanted, 0.2 * model.delta), dt];
  }
  return S;
}

const setup = setUp(buildModel(example("paper-close")));
const start = performance.now();
if (process.argv[2] === "explicit") {
  explicitSteps(setup.problem, 2000);
  console.log(JSON.stringify({ seconds: ((performance.now() - start) / 1000) * (1e6 / 2000) }));
} else {
  const S = plainRun(setup);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, distance: distanceFromReference("close", setup.plan, S) }));
}
