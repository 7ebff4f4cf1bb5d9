import { proxy } from "comlink";
import { parsePace } from "../../formats/session.ts";
import { messageOf } from "../../kernels/errors.ts";
import { findAdapter, ONLY_SOFTWARE } from "../../kernels/gpu/adapter.ts";
import type { Model } from "../../kernels/model/model.ts";
import type { Plan } from "../../kernels/run/plan.ts";
import { everyCellActive, forecast, paceOf, type Pace, type Timing } from "../../kernels/studies/speed.ts";
import { withWorker } from "../../workers/connection.ts";

const KEY = "capillary-lab-speed";
const TRIALS = [
  ["cpu", 20_000],
  ["gpu", 4000],
  ["gpu", 64_000],
] as const;

/** A timing that cannot be read is only measured again, and one that cannot be stored serves this visit. */
function storedPace(): (Pace & { adapter: string }) | undefined {
  try {
    return parsePace(JSON.parse(localStorage.getItem(KEY) ?? ""));
  } catch {
    return undefined;
  }
}

function store(adapter: string, pace: Pace): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: 1, adapter, ...pace }));
  } catch {
    // See `storedPace`.
  }
}

/** Picks the quicker kernel for "auto", from timings of this adapter. No run waits for them. */
export class Chooser {
  pace: Pace | undefined = storedPace();
  private obstacle = "the GPU has yet to be timed";
  private controller: AbortController | undefined;

  constructor(private readonly notify: () => void) {}

  /** Why the CPU should take a uniform run; null if the GPU should. */
  whyCpu(model: Model, plan: Plan): string | null {
    if (!this.controller)
      void this.calibrate((this.controller = new AbortController()).signal).then(this.notify);
    if (!this.pace) return this.obstacle;
    const { cpu, gpu } = forecast(this.pace, model, plan);
    return gpu < cpu ? null : "it is the quicker for a run of this size";
  }

  close(): void {
    this.controller?.abort();
    this.controller = undefined;
  }

  private async calibrate(signal: AbortSignal): Promise<void> {
    try {
      const { name, software } = await findAdapter();
      if (software) throw new Error(ONLY_SOFTWARE);
      if (storedPace()?.adapter === name) return;
      this.pace = undefined;
      const timings: Timing[] = [];
      await withWorker(signal, async (worker) => {
        for (const [backend, cells] of TRIALS)
          await worker.call((remote) =>
            remote.time(
              everyCellActive(cells),
              backend,
              proxy((_, rows) => void timings.push(...rows)),
            ),
          );
      });
      store(name, (this.pace = paceOf(timings[0], timings[1], timings[2])));
    } catch (error) {
      if (signal.aborted) return;
      this.pace = undefined;
      this.obstacle = messageOf(error);
    }
  }
}
