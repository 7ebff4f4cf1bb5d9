import { cached } from "../../kernels/cache.ts";
import { messageOf } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import { needsRun, observedLimit, type MeasuredFlux, type Observed } from "../../kernels/theory/observed.ts";
import { solveTheory } from "../../kernels/theory/theory.ts";
import { isCancellation, WorkerDied } from "../../workers/connection.ts";
import type { Attempt } from "./runner.ts";

/** A shift of a side that shows on a chart. */
const VISIBLE = 1e-3;

/** What the measured flux depends on: neither δ, at fixed τ/δ, nor the column, nor the times. */
function keyOf({ scenario: { flux, capillary, layers, initial, physical, flow }, scales }: Model): string {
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
}

/** The observed limit of the scenario on show. Its long run waits until the run on show has ended. */
export class Observer {
  private held: { key: string; measured: MeasuredFlux | null; error?: string } | undefined;
  private askedFor: Attempt | undefined;
  private readonly limits = cached((model: Model) => observedLimit(model, this.measured(model)));

  constructor(
    private readonly attempt: () => Attempt | null,
    private readonly notify: () => void,
  ) {}

  measured(model: Model): MeasuredFlux | null {
    return this.heldFor(model)?.measured ?? null;
  }

  error(model: Model): string | undefined {
    return this.heldFor(model)?.error;
  }

  /** Null until it is known, and where there is none. */
  observed(model: Model): Observed | null {
    if (!needsRun(model) || this.measured(model)) return this.limits(model);
    const attempt = this.attempt();
    if (
      !this.heldFor(model) &&
      attempt?.status === "done" &&
      attempt.model === model &&
      this.askedFor !== attempt
    )
      this.ask(attempt);
    return null;
  }

  /** The observed limit, if a chart would show that it is not the paper's. */
  visible(model: Model): Observed | null {
    const observed = this.observed(model);
    const paper = solveTheory(model).limit?.interface;
    if (!observed?.cause || !paper) return null;
    const { above, below } = observed.limit.interface;
    return observed.cause === "plateau" ||
      Math.max(Math.abs(above - paper.above), Math.abs(below - paper.below)) > VISIBLE
      ? observed
      : null;
  }

  private heldFor(model: Model): Observer["held"] {
    return this.held?.key === keyOf(model) ? this.held : undefined;
  }

  private ask(attempt: Attempt): void {
    this.askedFor = attempt;
    const key = keyOf(attempt.model);
    void attempt.remote
      ?.ask((remote, id) => remote.measureFlux(id))
      .then(
        (measured) => (this.held = { key, measured }),
        (error: unknown) =>
          isCancellation(error) ||
          error instanceof WorkerDied ||
          (this.held = { key, measured: null, error: messageOf(error) }),
      )
      .then(this.notify);
  }
}
