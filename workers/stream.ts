import { CpuSolver } from "../kernels/cpu/solver.ts";
import { messageOf, RunError } from "../kernels/errors.ts";
import { trustedGpu, type BackendRequest } from "../kernels/gpu/choose.ts";
import { GpuError } from "../kernels/gpu/device.ts";
import { GpuSolver } from "../kernels/gpu/solver.ts";
import { buildModel } from "../kernels/model/model.ts";
import type { Scenario } from "../kernels/model/scenario.ts";
import { Run, setUp, type Setup } from "../kernels/run/run.ts";
import type { Backend } from "../kernels/run/solver.ts";
import { solveTheory, type Theory } from "../kernels/theory/limit.ts";
import { framer, positionAt, timeAt, type Frame } from "./frame.ts";
import { History, momentsWithinBudget } from "./history.ts";

/** Which kernel is running, and on what or why not on the GPU. */
export interface Engine {
  backend: Backend;
  detail: string;
}

export interface Delivery {
  engine: Engine;
  /** The CPU has taken over from the start, so earlier frames are void. */
  restarted: boolean;
  frames: Frame[];
  t: number;
  done: boolean;
}

/** A call returns after this long, which is how soon a pause or a new request takes hold. */
const SLICE_MS = 25;
/** Between kept moments, a slow run sends a passing frame this often. */
const LIVE_MS = 250;

/** One run in a worker. It works only while the page asks for more, which is all the back-pressure needed. */
export class Stream {
  readonly setup: Setup;
  readonly theory: Theory;
  history = new History();
  private readonly frameOf: ReturnType<typeof framer>;
  private run: Run | undefined;
  private engine: Engine = { backend: "cpu", detail: "" };
  private keepAt = 0;
  private lastSent = 0;
  private working: Promise<unknown> = Promise.resolve();

  constructor(
    scenario: Scenario,
    private readonly request: BackendRequest,
  ) {
    this.setup = setUp(buildModel(scenario));
    this.theory = solveTheory(this.setup.model);
    this.frameOf = framer(this.setup, this.theory);
  }

  next(): Promise<Delivery> {
    const delivery = this.deliver();
    this.working = delivery.catch(() => undefined);
    return delivery;
  }

  /** Waits for work in hand first: destroying a buffer that is being read would look like a lost device. */
  close(): void {
    void this.working.then(() => this.run?.solver.dispose());
  }

  private async deliver(): Promise<Delivery> {
    const run = (this.run ??= await this.begin());
    try {
      return await this.work(run);
    } catch (error) {
      const recoverable = error instanceof GpuError || (error instanceof RunError && this.request === "auto");
      if (run.solver.backend === "cpu" || !recoverable) throw error;
      run.solver.dispose();
      this.run = this.beginOnCpu(
        error instanceof GpuError ? error.message : "32-bit floats could not carry this run",
      );
      return { ...(await this.work(this.run)), restarted: true };
    }
  }

  private async begin(): Promise<Run> {
    if (this.request === "cpu") return this.beginOnCpu("");
    try {
      const gpu = await trustedGpu(this.setup, this.request);
      this.engine = { backend: "gpu", detail: gpu.software ? `${gpu.name}, a software adapter` : gpu.name };
      return new Run(this.setup, await GpuSolver.create(gpu, this.setup.problem));
    } catch (error) {
      if (this.request === "auto") return this.beginOnCpu(messageOf(error));
      throw new RunError(`The GPU kernel cannot run: ${messageOf(error)}. Choose the CPU kernel instead.`);
    }
  }

  private beginOnCpu(reason: string): Run {
    this.engine = { backend: "cpu", detail: reason };
    this.history = new History();
    this.keepAt = 0;
    return new Run(this.setup, new CpuSolver(this.setup.problem));
  }

  private async work(run: Run): Promise<Delivery> {
    const { model, plan } = this.setup;
    const moments = momentsWithinBudget(plan.cells);
    const frames: Frame[] = [];
    const deadline = performance.now() + SLICE_MS;
    do {
      if (this.keepAt > 0 || model.scenario.times[0] === 0) await run.advance(this.keepAt, SLICE_MS);
      const kept = run.landed || run.t >= this.keepAt;
      if (!kept && performance.now() - this.lastSent < LIVE_MS) continue;
      const snapshot = await run.snapshot();
      if (kept) {
        this.history.add(snapshot, run.landed);
        this.keepAt = timeAt(model, (Math.floor(positionAt(model, run.t) * moments + 1e-6) + 1) / moments);
      }
      frames.push(this.frameOf(snapshot, kept));
      this.lastSent = performance.now();
    } while (!run.done && performance.now() < deadline);
    if (run.done) run.solver.dispose();
    return { engine: this.engine, restarted: false, frames, t: run.t, done: run.done };
  }
}
