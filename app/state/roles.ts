import type { Frame } from "../../workers/frame.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import type { Session, TalkStep } from "../../formats/session.ts";
import type { Host } from "../deferred.ts";
import type { Analysis } from "./analysis.ts";
import type { Inspector } from "./inspector.ts";
import type { Refusal } from "./refusals.ts";
import { type Attempt, Runner } from "./runner.ts";

// What figures and controls may use of a lab. `Lab` says what each member is.

/** How a new scenario comes on: played from its start, at its end by way of a preview, or at its end alone. */
export type Entrance = "play" | "preview" | "still";

interface Reader extends Host {
  readonly scenario: Scenario;
  readonly analysis: Analysis;
  readonly session: Session;
  readonly step: TalkStep | undefined;
  readonly notify: () => void;
}

/** What is on show. A figure reads it, and changes nothing. */
export interface Scene extends Reader {
  readonly t: number;
  readonly frame: Frame | null;
  readonly attempt: Attempt | null;
  readonly runner: Runner;
  readonly pins: Scenario[];
  readonly inspector: Inspector;
}

/** The scenario, and the ways in which a control changes it. */
export interface Editor extends Reader {
  readonly refusals: ReadonlyMap<string, Refusal>;
  readonly ownsPage: boolean;
  readonly notice: string | null;
  editedLayer: number;
  editedChange: number;
  change(fields: Record<string, unknown>, control: string): void;
  edit(fields: Record<string, unknown>, control: string): void;
  refuse(control: string, refusal: Refusal): void;
  set(changes: Partial<Session>, gesture?: string): void;
  open(changes: Partial<Session>, entrance?: Entrance): void;
  tell(notice: string | null): void;
}
