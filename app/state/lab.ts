import type { Theme } from "../../formats/figure/style.ts";
import type { Session, Talk, TalkStep } from "../../formats/session.ts";
import { InputError } from "../../kernels/errors.ts";
import { withFields } from "../../kernels/model/edit.ts";
import type { Scenario } from "../../kernels/model/scenario.ts";
import { clamp } from "../../kernels/numbers.ts";
import { awaitsTracking } from "../../kernels/theory/evolution.ts";
import { Connection } from "../../workers/connection.ts";
import type { Frame } from "../../workers/frame.ts";
import { positionAt, timeAt } from "../../workers/timeline.ts";
import { LATER } from "../deferred.ts";
import { analyse, reframed, withForecast, type Analysis } from "./analysis.ts";
import { Choosers } from "./chooser.ts";
import { Cursor } from "./cursor.ts";
import { importedAfter, keptFit } from "./editing.ts";
import { Inspector } from "./inspector.ts";
import { Observer } from "./observer.ts";
import { Playback, prefersStillness } from "./playback.ts";
import { Runner, type Attempt } from "./runner.ts";
import { opened, stepOf, talkOf } from "./session.ts";
import { Studies } from "./studies.ts";

/** How a new scenario comes on: played from its start, at its end by way of a preview, or at its end alone. */
export type Entrance = "play" | "preview" | "still";

/** Hears of each change to the session. Changes that share a `gesture` are one step of undo. */
export type SessionListener = (session: Session, gesture: string | null) => void;

/** The state of one lab on a page, and every way to change it. Views read it and call it; they keep none. */
export class Lab {
  session: Session;
  analysis: Analysis;
  /** What the controls hold: the scenario, or an edit of it that is not yet valid. */
  draft: Scenario;
  /** Why the draft was refused, and the control at which to say so. */
  problem: { control: string; message: string } | null = null;
  /** A message about a link, a file or an export. */
  notice: string | null = null;
  /** The layer, and the change in the schedule, that the controls show. */
  editedLayer = 0;
  editedChange = 0;
  theme: Theme = "light";
  /** How much larger than on a laptop type and lines are drawn. */
  magnification = 1;
  /** Hears of the user's own changes to the talk, but not of one that came in a link. */
  onTalkEdited: ((talk: Talk | undefined) => void) | undefined;
  /** While a talk is on, the runs of its steps. */
  rehearsal: { runnerFor(analysis: Analysis): Runner | undefined; close(): void } | undefined;
  /** The lab's own, or one of those. */
  runner: Runner;
  readonly sessionListeners = new Set<SessionListener>();
  readonly cursor = new Cursor();
  readonly chooser: Choosers;
  readonly playback: Playback;
  readonly inspector: Inspector;
  readonly observer: Observer;
  readonly studies: Studies;
  private readonly connection = new Connection();
  private readonly own: Runner;

  constructor(
    session: Session,
    readonly notify: () => void,
  ) {
    this.session = session;
    this.draft = session.scenario;
    this.analysis = analyse(session.scenario, session);
    this.chooser = new Choosers(notify);
    this.runner = this.own = new Runner(this.connection, this.chooser, notify);
    this.playback = new Playback(() => this.attempt, notify);
    this.inspector = new Inspector(() => [this.attempt, this.frame], notify);
    this.observer = new Observer(() => this.attempt, notify);
    this.studies = new Studies(notify);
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

  get talk(): Talk {
    return talkOf(this.session);
  }

  /** The step being presented. Its scenario stands in for the session's, which is kept for afterwards. */
  get step(): TalkStep | undefined {
    return stepOf(this.session);
  }

  get pins(): Scenario[] {
    return (this.step ?? this.session).pins ?? [];
  }

  /** Takes over a whole session, as from the address. Throws `InputError`, and then nothing has changed. */
  restore(session: Session, entrance: Entrance): void {
    const scenario = stepOf(session)?.scenario ?? session.scenario;
    const same =
      JSON.stringify([scenario, session.backend]) ===
      JSON.stringify([this.analysis.model.scenario, this.session.backend]);
    const analysis = same && this.attempt && entrance === "preview" ? null : analyse(scenario, session);
    // What the lab had to say is not for the audience.
    if (session.step !== undefined) this.notice = null;
    this.session = session;
    this.reframe();
    if (analysis) this.show(analysis, session.time === undefined ? entrance : "still");
    if (session.time !== undefined)
      this.playback.seek(
        positionAt(this.analysis.model, clamp(session.time, 0, this.analysis.model.endTime)),
      );
    this.followWithStudies();
    this.notify();
  }

  /** Opens another scenario or step, with whatever else goes with it. Throws as `restore` does. */
  open(changes: Partial<Session>, entrance: Entrance = "play"): void {
    this.restore(opened(this.session, changes), entrance);
    this.announce(null);
  }

  /** Changes parts of the session that leave the scenario as it is. A new back end may throw `InputError`. */
  set(changes: Partial<Session>, gesture: string | null = null): void {
    // The kernel decides the mesh, and so whether the run is within the limits.
    if ("backend" in changes)
      this.analysis = analyse(this.analysis.model.scenario, { ...this.session, ...changes });
    this.session = { ...this.session, ...changes };
    this.reframe();
    if (this.problem?.control === gesture) this.problem = null;
    if ("talk" in changes) this.onTalkEdited?.(changes.talk);
    if ("backend" in changes) this.rerun("preview");
    this.followWithStudies();
    this.announce(gesture);
  }

  /** Sets fields of the scenario. If they are refused, the reason stands at `control` and the last result stays. */
  edit(fields: Record<string, unknown>, control: string): void {
    this.draft = withFields(this.draft, fields);
    try {
      const analysis = analyse(keptFit(this.analysis, this.draft, control, this.session), this.session);
      const edited = { scenario: analysis.model.scenario, imported: importedAfter(this.session, fields) };
      if (!this.step) this.session = { ...this.session, ...edited, time: undefined };
      this.show(analysis, "preview");
      this.followWithStudies();
      this.announce(control);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(control, error.message);
    }
  }

  refuse(control: string, message: string): void {
    this.problem = { control, message };
    this.notify();
  }

  tell(notice: string | null): void {
    this.notice = notice;
    this.notify();
  }

  /** More of the lab has been loaded, and with it front tracking and the built-in talk. */
  refresh(): void {
    if (this.step && !this.session.talk) this.restore(this.session, "play");
    this.analysis = withForecast(this.analysis);
    this.notify();
  }

  /** Whether anything is moving: the playhead, or the run behind it. */
  get moving(): boolean {
    return this.playback.playing || this.attempt?.status === "running";
  }

  togglePlay(): void {
    const status = this.attempt?.status;
    if (this.moving) {
      this.runner.setPaused(true);
      this.seek(this.playback.position);
      return;
    }
    this.runner.setPaused(false);
    if (status === "cancelled" || status === "failed") this.rerun("play");
    else if (status === "done" || this.playback.position < 1) this.playback.play();
    this.set({ time: undefined }, "time");
  }

  seek(position: number): void {
    this.playback.seek(position);
    this.set({ time: position < 1 ? timeAt(this.analysis.model, position) : undefined }, "time");
  }

  rerun(entrance: Entrance): void {
    const before = this.runner;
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
      void this.own.check();
    }
    this.playback.seek(1);
    if (entrance === "play" && !prefersStillness()) this.playback.play();
    this.notify();
  }

  close(): void {
    this.playback.seek(this.playback.position);
    this.own.cancel();
    for (const part of [this.rehearsal, this.chooser, this.connection, this.studies]) part?.close();
  }

  private followWithStudies(): void {
    this.studies.follow(this.analysis.model, this.pins, this.step !== undefined);
  }

  private reframe(): void {
    const { fullRange } = this.analysis;
    if (fullRange !== Boolean(this.session.fullRange)) this.analysis = reframed(this.analysis, !fullRange);
  }

  private show(analysis: Analysis, entrance: Entrance): void {
    this.analysis = analysis;
    this.draft = analysis.model.scenario;
    this.problem = null;
    this.cursor.set({});
    if (awaitsTracking(analysis.model) || analysis.model.plane) LATER.for(this);
    this.rerun(entrance);
  }

  private announce(gesture: string | null): void {
    for (const listener of this.sessionListeners) listener(this.session, gesture);
    this.notify();
  }
}
