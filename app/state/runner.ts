import { messageOf } from "../../kernels/errors.ts";
import type { Model } from "../../kernels/model/model.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { previewScenario } from "../../kernels/simulation/variants/preview.ts";
import type { BackendRequest } from "../../kernels/solvers/solver.ts";
import { cancellation, isCancellation, WorkerDied, type Connection } from "../../workers/connection.ts";
import type { Frame } from "../../workers/frame.ts";
import { RemoteRun } from "../../workers/remoteRun.ts";
import type { Delivery, Engine } from "../../workers/stream.ts";
import type { Trust } from "../../workers/trust.ts";
import type { Analysis } from "./analysis.ts";
import type { Choosers } from "./chooser.ts";

/** After a preview, the full run waits this long in case the slider moves on. */
const SETTLE_MS = 120;
/** And its check this long. */
const CHECK_AFTER_MS = 400;

type Status = "running" | "paused" | "done" | "cancelled" | "failed";

/** All that has come of one request. A newer request gets a new one, so a stale frame has nowhere to land. */
export interface Attempt {
  model: Model;
  status: Status;
  /** The kept frames, in order. */
  frames: Frame[];
  /** The newest frame, kept or not. */
  latest: Frame | null;
  preview: Frame | null;
  /** How far the run has come. */
  t: number;
  steps?: number;
  engine: Engine | null;
  warnings: string[];
  error: string | null;
  remote: RemoteRun | null;
  /** What the check of the finished run has found, once it is in. */
  trust?: Trust;
}

/** Keeps a run going for the current scenario: a preview first if asked, then the full run. */
export class Runner {
  attempt: Attempt | null = null;
  /** The outline of the last result, drawn faintly until the new one has something to show. */
  ghost: Frame | null = null;
  /** The full run. It rejects with an `AbortError` when it is superseded. */
  outcome: Promise<Attempt> | undefined;
  private previewing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly chooser: Choosers,
    private readonly notify: () => void,
  ) {}

  /** Supersedes whatever is running. With a run that it is to follow, it starts with a preview. */
  start(analysis: Analysis, backend: BackendRequest, following?: Runner): void {
    this.ghost = following
      ? (following.attempt?.preview ?? following.attempt?.latest ?? following.ghost)
      : null;
    this.outcome = this.run(analysis, backend, following !== undefined);
    // The attempt records its own failure for the page to show.
    this.outcome.catch(() => undefined);
  }

  setPaused(paused: boolean): void {
    const { attempt } = this;
    if (attempt?.status !== "running" && attempt?.status !== "paused") return;
    attempt.status = paused ? "paused" : "running";
    if (paused) attempt.remote?.pause();
    else attempt.remote?.resume();
  }

  cancel(): void {
    if (this.attempt?.status === "running" || this.attempt?.status === "paused") {
      this.attempt.status = "cancelled";
      this.attempt.remote?.cancel();
    }
  }

  /** Checks the run in the background once it has ended. The next run stops that. */
  async check(): Promise<void> {
    try {
      const attempt = (await this.outcome) as Attempt;
      await new Promise((resume) => setTimeout(resume, CHECK_AFTER_MS));
      this.refuseIfStale(attempt);
      attempt.trust = await attempt.remote
        ?.ask((remote, id) => remote.check(id))
        .catch((error: unknown) => {
          if (isCancellation(error)) throw error;
          return { line: "Not checked: the worker stopped", doubt: "", uncertainties: [], finer: null };
        });
      this.notify();
    } catch {
      // The run has failed, which the page says, or it has been replaced.
    }
  }

  /** Lets the worker forget the run, even one that has ended. */
  release(): void {
    this.cancel();
    this.attempt?.remote?.cancel();
  }

  private async run(
    { model, plan, unrunnable }: Analysis,
    backend: BackendRequest,
    withPreview: boolean,
  ): Promise<Attempt> {
    this.attempt?.remote?.cancel();
    const attempt: Attempt = {
      model,
      status: "running",
      frames: [],
      latest: null,
      preview: null,
      t: 0,
      engine: null,
      warnings: [],
      error: null,
      remote: null,
    };
    this.attempt = attempt;
    try {
      if (!plan) throw unrunnable ?? cancellation();
      if (withPreview) await this.preview(attempt, previewScenario(model, plan));
      const onCpu =
        backend === "auto" && (plan.mesh === "adaptive" || this.chooser.whyCpu(model, plan) !== null);
      const request = onCpu ? "cpu" : backend;
      await this.stream(attempt, request).catch((error: unknown) => {
        if (!(error instanceof WorkerDied)) throw error;
        return this.stream(attempt, request);
      });
      Object.assign(attempt, { status: "done", preview: null });
      return attempt;
    } catch (error) {
      if (!isCancellation(error))
        Object.assign(attempt, { status: "failed", error: messageOf(error), preview: null });
      throw error;
    } finally {
      this.notify();
    }
  }

  private refuseIfStale(attempt: Attempt): void {
    if (this.attempt !== attempt || attempt.status === "cancelled") throw cancellation();
  }

  /** One preview is in the worker at a time, and of those that wait only the newest is sent. */
  private async preview(attempt: Attempt, coarse: Scenario | null): Promise<void> {
    if (coarse) {
      await this.previewing;
      this.refuseIfStale(attempt);
      // A preview that fails is only skipped: the full run will report what is wrong.
      const previewing = this.connection.call((remote) => remote.preview(coarse)).catch(() => null);
      this.previewing = previewing;
      attempt.preview = await previewing;
      this.ghost = attempt.preview ?? this.ghost;
      this.notify();
    }
    await new Promise((resume) => setTimeout(resume, SETTLE_MS));
  }

  private async stream(attempt: Attempt, backend: BackendRequest): Promise<void> {
    this.refuseIfStale(attempt);
    attempt.frames = [];
    attempt.remote = new RemoteRun(this.connection, attempt.model.scenario, backend, (delivery: Delivery) => {
      attempt.frames = [...attempt.frames, ...delivery.frames.filter(({ kept }) => kept)];
      attempt.latest = delivery.frames.at(-1) ?? attempt.latest;
      attempt.t = delivery.t;
      attempt.steps = delivery.steps;
      attempt.engine = delivery.engine;
      attempt.warnings = delivery.warnings;
      if (delivery.frames.length > 0) this.notify();
    });
    if (attempt.status === "paused") attempt.remote.pause();
    await attempt.remote.finished;
  }
}
