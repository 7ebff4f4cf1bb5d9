import type { Cells } from "./cells.ts";
import type { AdaptiveProblem } from "./problem.ts";
import type { Step } from "./step.ts";

/** What the column should hold, from its start and its ends alone, for the mass balance to be checked against. */
export class Ledger {
  /** ∫ φ (S − S_end) dx, where S_end is the initial S at the end of each half. */
  content = 0;
  private lastChange = 0;

  constructor({ segments, beyond }: AdaptiveProblem, { count, faces, S, segment }: Cells) {
    for (let i = 0; i < count; i++) {
      const { rock, from } = segments[segment[i]];
      this.content += rock.porosity * (faces[i + 1] - faces[i]) * (S[i] - beyond[from < 0 ? 0 : 1]);
    }
  }

  record(step: Step): void {
    this.content += this.lastChange = step.carry * this.lastChange + step.admitted();
  }
}
