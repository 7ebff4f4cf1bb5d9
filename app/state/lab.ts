import type { Theme } from "../../formats/figure/style.ts";
import type { Session, Talk, TalkStep } from "../../formats/session.ts";
import { InputError } from "../../kernels/errors.ts";
import { clamp } from "../../kernels/numbers.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { awaitsTheory } from "../../kernels/theory/evolution.ts";
import { positionAt } from "../../workers/timeline.ts";
import { loadDeferred } from "../deferred.ts";
import { importedAfter, keptFit, withOneState } from "../edits/companions.ts";
import { pinsAfter } from "../edits/pins.ts";
import { analyse, type Analysis, withModel } from "./analysis.ts";
import { Cursor } from "./cursor.ts";
import { LATER_STATE } from "./deferred.ts";
import { Inspector } from "./inspector.ts";
import { refusalsAfter, type Refusal } from "./refusals.ts";
import type { Editor, Entrance, Opener, Scene, Picker } from "./roles.ts";
import { Running } from "./running.ts";
import { alike, opened } from "./session.ts";
import { programmeOf } from "./talks.ts";
import type { Programme } from "./tour.ts";

/** Hears of each change to the session. Changes that share a `gesture` are one step of undo. */
export type SessionListener = (session: Session, gesture: string | null) => void;

/** The state of one lab on a page, and every way to change it. Views read it and call it; they keep none. */
export class Lab extends Running implements Scene, Editor, Picker, Opener {
  session: Session;
  /** The runs that are drawn beside this one: the session's, or the step's. */
  pins: Scenario[] = [];
  /** The user's own talk. */
  ownTalk: Talk | undefined;
  /** Whether this lab is the page itself, and so may use the browser's storage. */
  ownsPage = false;
  /** By the id of their controls. */
  refusals = new Map<string, Refusal>();
  /** A message about a link, a file or an export. */
  notice: string | null = null;
  /** The layer, and the change in the schedule, that the controls show. */
  editedLayer = 0;
  editedChange = 0;
  theme: Theme = "light";
  /** How much larger than on a laptop type and lines are drawn. */
  magnification = 1;
  readonly sessionListeners = new Set<SessionListener>();
  readonly cursor = new Cursor();
  readonly inspector: Inspector;
  /** With the part of the limit that can be derived. */
  private derived: Analysis;

  constructor(session: Session, notify: () => void) {
    super(notify);
    this.session = session;
    this.derived = analyse(session.scenario, session);
    this.inspector = new Inspector(
      () => [this.attempt, this.frame],
      () => this.analysis.theory.observed?.layer?.measured ?? null,
      notify,
    );
  }

  get analysis(): Analysis {
    return LATER_STATE.loaded?.observerOf(this).refine(this.finer ?? this.derived) ?? this.derived;
  }

  /** What runs, and what the controls show. */
  get scenario(): Scenario {
    return this.derived.model.scenario;
  }

  get programme(): Programme {
    return programmeOf(this.session, this.ownTalk);
  }

  /** The step being presented. Its scenario stands in for the session's, which is kept for afterwards. */
  get step(): TalkStep | undefined {
    return this.stepOf(this.session);
  }

  /** Takes over a whole session, as from the address. Throws `InputError`, and then nothing has changed. */
  restore(session: Session, entrance: Entrance): void {
    const { scenario, pins = [] } = this.stepOf(session) ?? session;
    const same = alike(
      [scenario, session.backend, session.followsMachine],
      [this.scenario, this.session.backend, this.session.followsMachine],
    );
    const analysis = same && this.attempt && entrance === "preview" ? null : analyse(scenario, session);
    this.session = session;
    this.pins = pins;
    this.notice = null;
    this.refusals.clear();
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
    if ("backend" in changes) this.derived = analyse(this.scenario, { ...this.session, ...changes });
    this.session = { ...this.session, ...changes };
    this.reframe();
    this.refusals.delete(gesture ?? "");
    if ("pins" in changes) this.pins = changes.pins ?? [];
    if ("backend" in changes) this.rerun("preview");
    this.followWithStudies();
    this.announce(gesture);
  }

  /** Makes a talk the user's own, in place of any that came in a link. Without one, the tour returns. */
  keepTalk(talk: Talk | undefined, changes: Partial<Session> = {}): void {
    this.ownTalk = talk;
    this.set({ ...changes, talk: undefined });
  }

  /** Sets fields of the scenario. Throws `InputError`, and then nothing has changed. */
  change(fields: Record<string, unknown>, control: string): void {
    const { scenario: before, session } = this;
    const followsMachine = "column.dx" in fields ? undefined : session.followsMachine;
    const edited = withOneState(before, withFields(before, fields), control);
    const analysis = analyse(
      keptFit(this.finer ? this.derived : this.analysis, edited, control, session),
      session,
    );
    this.session = { ...session, followsMachine };
    this.show(analysis, "preview");
    this.pins = pinsAfter(this.pins, before, this.scenario);
    this.notice = null;
    this.refusals = refusalsAfter(this.refusals, control, Object.keys(fields));
    const kept = { scenario: this.scenario, pins: session.pins && this.pins, time: undefined };
    if (!this.step) this.session = { ...this.session, ...kept, imported: importedAfter(session, fields) };
    this.followWithStudies();
    this.announce(control);
  }

  /** The same for a menu, a button or a handle. If the fields are refused, the reason stands at `control`. */
  edit(fields: Record<string, unknown>, control: string): void {
    try {
      this.change(fields, control);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(control, { message: error.message });
    }
  }

  refuse(control: string, refusal: Refusal): void {
    this.refusals.set(control, refusal);
    this.notify();
  }

  tell(notice: string | null): void {
    this.notice = notice;
    this.notify();
  }

  /** More of the lab has been loaded, and with it front tracking, the studies and the built-in talk. */
  refresh(): void {
    const { step, talk } = this.session;
    if (this.step && !talk && typeof step !== "object") this.restore(this.session, "play");
    if (step !== undefined && !this.step)
      this.notice = "The address names a step that this talk does not have.";
    this.derived = analyse(this.scenario, this.session);
    this.followWithStudies();
    this.notify();
  }

  override rerun(entrance: Entrance): void {
    super.rerun(entrance);
    LATER_STATE.loaded?.refinerOf(this).follow();
  }

  override close(): void {
    super.close();
    LATER_STATE.loaded?.studiesOf(this).close();
    LATER_STATE.loaded?.refinerOf(this).close();
  }

  private stepOf(session: Session): TalkStep | undefined {
    const { talk, index } = programmeOf(session, this.ownTalk);
    return index === undefined ? undefined : talk.steps[index];
  }

  private followWithStudies(): void {
    const later = this.pins.length > 0 ? LATER_STATE.for(this) : LATER_STATE.loaded;
    later?.studiesOf(this).follow(this.analysis.model, this.pins, this.step && this.programme.talk);
    later?.refinerOf(this).follow();
  }

  private reframe(): void {
    const { derived } = this;
    const fullRange = Boolean(this.session.fullRange);
    if (fullRange !== derived.fullRange) this.derived = withModel({ ...derived, fullRange }, derived.model);
  }

  private show(analysis: Analysis, entrance: Entrance): void {
    this.derived = analysis;
    this.cursor.set({});
    if (awaitsTheory(analysis.model) || analysis.model.plane) void loadDeferred(this);
    this.rerun(entrance);
  }

  private announce(gesture: string | null): void {
    for (const listener of this.sessionListeners) listener(this.session, gesture);
    this.notify();
  }
}
