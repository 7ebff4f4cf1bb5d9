import { cached } from "../../kernels/cache.ts";
import { messageOf } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import { needsRun, observedModel } from "../../kernels/theory/observed.ts";
import { type MeasuredFlux, paperModel, solveTheory, type Theory } from "../../kernels/theory/theory.ts";
import { isCancellation, WorkerDied } from "../../workers/connection.ts";
import { type Analysis, withModel } from "./analysis.ts";
import type { Attempt } from "./runner.ts";
import { withTracking } from "./tracking.ts";

/** A shift of a side that shows on a chart. */
const VISIBLE = 1e-3;
const MOST_KEPT = 32;

/** What the measured flux depends on: neither δ, at fixed τ/δ, nor the column, nor the times. */
const keyOf = cached(({ scenario: { flux, capillary, layers, initial, physical, flow }, scales }: Model) => {
  const fluids = physical && { ...physical, pressure: 0, relaxation: 0 };
  return JSON.stringify([
    flux,
    capillary,
    layers,
    initial,
    fluids,
    flow,
    (scales.tau / scales.delta).toPrecision(6),
  ]);
});

/** The measured part of the limit on show. Its long run waits until the run on show has ended. */
class Observer {
  private readonly held = new Map<string, { measured: MeasuredFlux | null; error?: string }>();
  private readonly asked = new WeakMap<Attempt, Promise<void>>();
  private readonly models = cached((model: Model) => observedModel(model, this.measured(model)));
  private readonly analyses = cached((analysis: Analysis): Analysis => {
    const model = this.models(paperModel(analysis.model));
    const [own, paper] = [model, paperModel(model)].map((each) => solveTheory(each).limit?.interface);
    const shift =
      own && paper ? Math.max(Math.abs(own.above - paper.above), Math.abs(own.below - paper.below)) : 0;
    return shift > VISIBLE || analysis.theory.overshootOnset !== null ? withModel(analysis, model) : analysis;
  });

  constructor(
    private readonly attempt: () => Attempt | null,
    private readonly notify: () => void,
  ) {}

  measured(model: Model): MeasuredFlux | null {
    return this.held.get(keyOf(model))?.measured ?? null;
  }

  error(model: Model): string | undefined {
    return this.held.get(keyOf(model))?.error;
  }

  /** The theory with the measured flux. Null until that is known, and where there is none to measure. */
  theory(model: Model): Theory | null {
    if (this.measured(model) && !model.plane) return solveTheory(this.models(paperModel(model)));
    const attempt = this.attempt();
    if (attempt && keyOf(attempt.model) === keyOf(model)) void this.measure(attempt);
    return null;
  }

  /** The analysis with the measured flux, once that is known, and if it matters. */
  refine(analysis: Analysis): Analysis {
    return withTracking(this.theory(analysis.model) ? this.analyses(analysis) : analysis, this.notify);
  }

  /** Makes the long run for an attempt that has ended, if it needs one. */
  async measure(attempt: Attempt): Promise<void> {
    const { model, status, remote } = attempt;
    const key = keyOf(model);
    if (status !== "done" || !remote || model.plane || !needsRun(model) || this.held.has(key)) return;
    const asking =
      this.asked.get(attempt) ??
      remote
        .ask((worker, id) => worker.measureFlux(id))
        .then(
          (measured) => this.held.set(key, { measured }),
          (error: unknown) =>
            isCancellation(error) ||
            error instanceof WorkerDied ||
            this.held.set(key, { measured: null, error: messageOf(error) }),
        )
        .then(() => {
          for (const old of [...this.held.keys()].slice(0, -MOST_KEPT)) this.held.delete(old);
          this.notify();
        });
    this.asked.set(attempt, asking);
    return asking;
  }
}

export const observerOf = cached(
  (lab: { attempt: Attempt | null; notify: () => void }) => new Observer(() => lab.attempt, lab.notify),
);
