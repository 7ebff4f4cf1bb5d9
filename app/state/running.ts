import type { Session, TalkStep } from "../../formats/session.ts";
import { Connection } from "../../workers/connection.ts";
import type { Frame } from "../../workers/frame.ts";
import { timeAt } from "../../workers/timeline.ts";
import type { Analysis } from "./analysis.ts";
import { Choosers } from "./chooser.ts";
import { Playback, prefersStillness } from "./playback.ts";
import type { Entrance } from "./roles.ts";
import { type Attempt, Runner } from "./runner.ts";

/** The half of a lab that keeps a run on show: which one it is, and where its playhead stands. */
export abstract class Running {
  abstract readonly session: Session;
  abstract readonly analysis: Analysis;
  abstract readonly step: TalkStep | undefined;
  /** While a talk is on, the runs of its steps. */
  rehearsal: { runnerFor(analysis: Analysis): Runner | undefined; close(): void } | undefined;
  /** The lab's own, one of those, or a finer one. */
  runner: Runner;
  readonly chooser: Choosers;
  readonly playback: Playback;
  /** Of a finer mesh, while that is on show. */
  protected finer: Analysis | undefined;
  private readonly connection = new Connection();
  private readonly own: Runner;

  constructor(readonly notify: () => void) {
    this.chooser = new Choosers(notify);
    this.runner = this.own = new Runner(this.connection, this.chooser, notify);
    this.playback = new Playback(() => this.attempt, notify);
  }

  get attempt(): Attempt | null {
    return this.runner.attempt;
  }

  get frame(): Frame | null {
    return this.playback.frame;
  }

  get previewing(): boolean {
    return this.frame !== null && this.frame === this.attempt?.preview;
  }

  /** The time on show. */
  get t(): number {
    return this.frame?.t ?? timeAt(this.analysis.model, this.playback.position);
  }

  rerun(entrance: Entrance): void {
    const before = this.runner;
    this.finer = undefined;
    this.runner = (this.step && this.rehearsal?.runnerFor(this.analysis)) ?? this.own;
    before.setPaused(false);
    if (this.runner !== this.own) this.own.cancel();
    else
      this.own.start(
        this.analysis,
        this.session.backend ?? "auto",
        entrance === "preview" ? before : undefined,
      );
    if (!this.step) {
      this.rehearsal?.close();
      // Where a finer run may follow, the refiner checks whichever stays.
      if (!(this.session.followsMachine && this.analysis.model.plane)) void this.own.check();
    }
    this.playback.seek(1);
    if (entrance === "play" && !prefersStillness()) this.playback.play();
    this.notify();
  }

  /** Puts on show a finer run of the same scenario. If that is being played, it starts again. */
  showFiner(analysis: Analysis, runner: Runner): void {
    [this.finer, this.runner] = [analysis, runner];
    if (!this.playback.playing) return;
    this.playback.seek(0);
    this.playback.play();
  }

  close(): void {
    this.playback.seek(this.playback.position);
    this.own.cancel();
    for (const part of [this.rehearsal, this.chooser, this.connection]) part?.close();
  }
}
