import { parsePace } from "../../formats/session.ts";
import { forecast, type Throughput } from "../../kernels/analysis/studies/speed.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { messageOf } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import { findAdapter, ONLY_SOFTWARE } from "../../kernels/solvers/gpu/adapter.ts";

/** Where each kind's timings are kept. */
const KEYS = { column: "capillary-lab-speed", plane: "capillary-lab-plane-speed" };

/** A timing that cannot be read is only measured again, and one that cannot be stored serves this visit. */
function storedThroughput(key: string): (Throughput & { adapter: string }) | undefined {
  try {
    return parsePace(JSON.parse(localStorage.getItem(key) ?? ""));
  } catch {
    return undefined;
  }
}

function store(key: string, adapter: string, throughput: Throughput): void {
  try {
    localStorage.setItem(key, JSON.stringify({ version: 1, adapter, ...throughput }));
  } catch {
    // See `storedThroughput`.
  }
}

/** Picks the quicker kernel for "auto", from timings of this adapter. No run waits for them. */
class Chooser {
  throughput: Throughput | undefined;
  private obstacle = "the GPU has yet to be timed";
  private controller = new AbortController();
  private timing: Promise<void> | undefined;

  constructor(
    private readonly kind: keyof typeof KEYS,
    private readonly notify: () => void,
  ) {
    this.throughput = storedThroughput(KEYS[kind]);
  }

  /** Why the CPU should take a uniform run; null if the GPU should. */
  whyCpu(model: Model, plan: Plan): string | null {
    void this.timed();
    if (!this.throughput || this.throughput.gpuPerStep === Infinity) return this.obstacle;
    const { cpu, gpu } = forecast(this.throughput, model, plan);
    return gpu < cpu ? null : "it is the quicker for a run of this size";
  }

  /** Settles when `throughput` is as well known as it will be. */
  timed(): Promise<void> {
    return (this.timing ??= this.calibrate((this.controller = new AbortController()).signal).then(
      this.notify,
    ));
  }

  close(): void {
    this.controller.abort();
    this.timing = undefined;
  }

  private async calibrate(signal: AbortSignal): Promise<void> {
    const key = KEYS[this.kind];
    const hinder = (error: unknown): undefined => void (signal.aborted || (this.obstacle = messageOf(error)));
    const found = await findAdapter().catch(hinder);
    const name = found?.software ? hinder(new Error(ONLY_SOFTWARE)) : found?.name;
    if (name && storedThroughput(key)?.adapter === name) return;
    this.throughput = undefined;
    // A plane's detail needs the CPU's timing even where there is no choice of kernel.
    if (!name && this.kind === "column") return;
    await import("./timing.ts")
      .then(({ timeKernels }) =>
        timeKernels(this.kind, Boolean(name), signal, (known) => (this.throughput = known)),
      )
      .then(() => name && this.throughput && store(key, name, this.throughput), hinder);
  }
}

/** A column and a plane are timed apart. */
export class Choosers {
  readonly column: Chooser;
  readonly plane: Chooser;

  constructor(notify: () => void) {
    [this.column, this.plane] = [new Chooser("column", notify), new Chooser("plane", notify)];
  }

  whyCpu(model: Model, plan: Plan): string | null {
    return (model.plane ? this.plane : this.column).whyCpu(model, plan);
  }

  close(): void {
    this.column.close();
    this.plane.close();
  }
}
