import { type Plan, planRun } from "../kernels/discretisation/plan.ts";
import { MOST_PIXELS } from "../kernels/discretisation/squares.ts";
import { messageOf, RunError } from "../kernels/errors.ts";
import { type Model, modelOf, traps } from "../kernels/model/model.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import type { Run, Setup } from "../kernels/simulation/run.ts";
import { runUniform } from "../kernels/simulation/startUniform.ts";
import { breathe } from "../kernels/slices.ts";
import { NoGpu } from "../kernels/solvers/gpu/adapter.ts";
import type { Backend, BackendRequest } from "../kernels/solvers/solver.ts";
import { type Frame, framer, prepareFrames } from "./frame.ts";
import { History, solutionsWithinBudget } from "./history.ts";
import { positionAt, timeAt } from "./timeline.ts";

/** Which kernel is running, and on what or why not on the GPU. */
export interface Engine {
  backend: Backend;
  detail: string;
}

export interface Delivery {
  engine: Engine;
  frames: Frame[];
  t: number;
  steps: number;
  done: boolean;
  warnings: string[];
  /** Why the run has ended early. The last frame is then its last good one. */
  failure?: string;
}

/** A call returns after this long, which is how soon a pause or a new request takes hold. */
const SLICE_MS = 25;
/** Between kept solutions, a slow run sends a passing frame this often, if that leaves it four fifths of its time. */
const LIVE_MS = 250;

/** One run in a worker. It works only while the page asks for more, which is all the back-pressure needed. */
export class Stream {
  readonly history = new History();
  private readonly model: Model;
  private readonly plan: Plan;
  private run: Run | undefined;
  private engine: Engine = { backend: "cpu", detail: "" };
  private keepAt = 0;
  private lastSent = 0;
  private liveMs = LIVE_MS;
  private closed = false;
  private working: Promise<unknown> = Promise.resolve();

  constructor(
    scenario: Scenario,
    private readonly request: BackendRequest,
  ) {
    this.model = modelOf(scenario);
    this.plan = planRun(this.model, request);
  }

  get started(): Run {
    if (!this.run) throw new DOMException("The run has yet to start.", "AbortError");
    return this.run;
  }

  get setup(): Setup {
    return this.started.setup;
  }

  next(): Promise<Delivery> {
    const delivery = this.deliver();
    this.working = delivery.catch(() => undefined);
    return delivery;
  }

  /** Waits for work in hand first: destroying a buffer that is being read would look like a lost device. */
  close(): void {
    this.closed = true;
    void this.working.then(() => this.run?.solver.dispose());
  }

  /** Between the slices of a large plane's set-up or read-out. */
  private readonly between = async (): Promise<void> => {
    await breathe();
    if (this.closed) throw new DOMException("The run was stopped.", "AbortError");
  };

  private async deliver(): Promise<Delivery> {
    const run = (this.run ??= await this.begin());
    const frames: Frame[] = [];
    try {
      return await this.work(run, frames);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      // A uniform mesh may have failed by leaving [0, 1], and then has nothing more to show.
      if (this.plan.mesh === "adaptive") frames.push(await this.frame(run, true));
      return { ...this.report(run, frames), failure: error.message };
    }
  }

  /** The code of the GPU, of the adaptive mesh and of planes is loaded only when it is asked for. */
  private async begin(): Promise<Run> {
    const { model, plan, request } = this;
    await prepareFrames(model);
    const loading = request === "cpu" ? undefined : import("../kernels/simulation/fallback.ts");
    const loaded = await loading?.catch((error: unknown) => void (this.engine.detail = messageOf(error)));
    if (loaded) {
      const { run, gpu, error } = await loaded.runWithFallback(model, plan, request, this.between);
      if (error instanceof NoGpu && request === "gpu")
        throw new RunError(`The GPU kernel cannot run: ${error.message}. Choose the CPU kernel instead.`);
      if (gpu)
        this.engine = { backend: "gpu", detail: gpu.software ? `${gpu.name}, a software adapter` : gpu.name };
      return run;
    }
    if (plan.mesh === "uniform" && !model.plane) return runUniform(model, plan);
    return (await import("../kernels/simulation/start.ts")).startOnCpu(model, plan, this.between);
  }

  private async frame(run: Run, kept: boolean): Promise<Frame> {
    const start = performance.now();
    const solution = await run.solution(this.between);
    if (kept) this.history.add(solution, run.landed);
    const frame = framer(run.setup)(solution, kept);
    this.lastSent = performance.now();
    this.liveMs = Math.max(LIVE_MS, 4 * (this.lastSent - start));
    return frame;
  }

  private report(run: Run, frames: Frame[]): Delivery {
    return {
      engine: run.solver.handover ? { backend: "cpu", detail: run.solver.handover } : this.engine,
      frames,
      t: run.t,
      steps: run.solver.work.steps,
      done: run.done,
      warnings: run.warnings,
    };
  }

  private async work(run: Run, frames: Frame[]): Promise<Delivery> {
    const { model, plan } = this;
    const solutions = solutionsWithinBudget(
      model.plane
        ? Math.min(plan.cells * plan.columns, MOST_PIXELS)
        : plan.mesh === "uniform"
          ? plan.cells
          : 1,
      (traps(model) ? 3 : 2) + (model.plane ? 1 : 0),
      model.flow.periods.length,
    );
    const deadline = performance.now() + SLICE_MS;
    do {
      const before = run.solver.t;
      if (this.keepAt > 0 || model.scenario.times[0] === 0) await run.advance(this.keepAt, SLICE_MS);
      const kept = run.landed || run.t >= this.keepAt;
      // Time stands still within a long step, and while the CPU catches up with a GPU that has failed.
      if (!kept && (run.solver.t === before || performance.now() - this.lastSent < this.liveMs)) continue;
      frames.push(await this.frame(run, kept));
      if (kept)
        this.keepAt = timeAt(
          model,
          (Math.floor(positionAt(model, run.t) * solutions + 1e-6) + 1) / solutions,
        );
    } while (!run.done && performance.now() < deadline);
    if (run.done) run.solver.dispose();
    return this.report(run, frames);
  }
}
