import { proxy } from "comlink";
import { parsePace } from "../../formats/session.ts";
import { forecast, type Throughput, type Timing } from "../../kernels/analysis/studies/speed.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { messageOf } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import { findAdapter, ONLY_SOFTWARE } from "../../kernels/solvers/gpu/adapter.ts";
import { withWorker } from "../../workers/connection.ts";

/** Where each kind's timings are kept, and what is timed: the CPU on the first mesh, and the GPU on the other two. */
const KINDS = {
  column: { key: "capillary-lab-speed", scenario: "everyCellActive", cells: [20_000, 4000, 64_000] },
  plane: { key: "capillary-lab-plane-speed", scenario: "everyCellOfPlane", cells: [16_000, 4000, 250_000] },
} as const;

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
  private controller: AbortController | undefined;

  constructor(
    private readonly kind: keyof typeof KINDS,
    private readonly notify: () => void,
  ) {
    this.throughput = storedThroughput(KINDS[kind].key);
  }

  /** Why the CPU should take a uniform run; null if the GPU should. */
  whyCpu(model: Model, plan: Plan): string | null {
    if (!this.controller)
      void this.calibrate((this.controller = new AbortController()).signal).then(this.notify);
    if (!this.throughput) return this.obstacle;
    const { cpu, gpu } = forecast(this.throughput, model, plan);
    return gpu < cpu ? null : "it is the quicker for a run of this size";
  }

  close(): void {
    this.controller?.abort();
    this.controller = undefined;
  }

  private async calibrate(signal: AbortSignal): Promise<void> {
    const { key, scenario, cells } = KINDS[this.kind];
    try {
      const { name, software } = await findAdapter();
      if (software) throw new Error(ONLY_SOFTWARE);
      if (storedThroughput(key)?.adapter === name) return;
      this.throughput = undefined;
      const timed = await import("../../kernels/analysis/studies/timedRuns.ts");
      const timings: Timing[] = [];
      await withWorker(signal, async (worker) => {
        for (const [n, count] of cells.entries())
          await worker.call((remote) =>
            remote.time(
              timed[scenario](count),
              n === 0 ? "cpu" : "gpu",
              proxy((_, rows) => void timings.push(...rows)),
            ),
          );
      });
      store(key, name, (this.throughput = timed.throughputOf(timings[0], timings[1], timings[2])));
    } catch (error) {
      if (signal.aborted) return;
      this.throughput = undefined;
      this.obstacle = messageOf(error);
    }
  }
}

/** A column and a plane are timed apart. */
export class Choosers {
  readonly column: Chooser;
  private readonly plane: Chooser;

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
