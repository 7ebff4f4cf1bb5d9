import type { Frame } from "../../workers/frame.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import type { Session, TalkStep } from "../../formats/session.ts";
import type { Host } from "../deferred.ts";
import type { Analysis } from "./analysis.ts";
import { Choosers } from "./chooser.ts";
import type { Inspector } from "./inspector.ts";
import type { Refusal } from "./refusals.ts";
import { type Attempt, Runner } from "./runner.ts";

// What figures and controls may use of a lab. `Lab` says what each member is.

/** How a new scenario comes on: played from its start, at its end by way of a preview, or at its end alone. */
export type Entrance = "play" | "preview" | "still";

export interface Reader {
  readonly scenario: Scenario;
  readonly analysis: Analysis;
  readonly session: Session;
  readonly step: TalkStep | undefined;
}

/** What is on show. A figure reads it, and changes nothing. */
export interface Scene extends Reader, Host {
  readonly notify: () => void;
  readonly t: number;
  readonly frame: Frame | null;
  readonly attempt: Attempt | null;
  readonly runner: Runner;
  readonly pins: Scenario[];
  readonly inspector: Inspector;
}

/** For a control of the scenario's fields. */
export interface Editor extends Reader {
  readonly refusals: ReadonlyMap<string, Refusal>;
  change(fields: Record<string, unknown>, control: string): void;
  edit(fields: Record<string, unknown>, control: string): void;
  refuse(control: string, refusal: Refusal): void;
}

/** For one that picks the layer, or the change in the schedule, that others edit. */
export interface Picker {
  editedLayer: number;
  editedChange: number;
  readonly notify: () => void;
}

/** For one that replaces the scenario, or sets what lies beside it. */
export interface Opener extends Reader {
  set(changes: Partial<Session>, gesture?: string): void;
  open(changes: Partial<Session>, entrance?: Entrance): void;
  tell(notice: string | null): void;
}

/** For one that tells how long a run would take. */
export interface Timed {
  readonly attempt: Attempt | null;
  readonly chooser: Choosers;
}
