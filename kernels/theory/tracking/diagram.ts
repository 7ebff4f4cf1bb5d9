import TinyQueue from "tinyqueue";
import type { Front, Region, Site } from "./fronts.ts";
import { solveRiemann } from "./riemann.ts";

/** These fronts ended, and those left. It is one where it was solved afresh, and two where they came together. */
export interface Collision {
  met: [Front] | [Front, Front];
  left: Front[];
}

/** The x–t diagram as it grows: the fronts that are alive, linked from the top down, and when they will meet. */
export class Diagram {
  readonly fronts: Front[] = [];
  readonly collisions: Collision[] = [];
  top: Front;
  private readonly meetings = new TinyQueue<{ t: number; upper: Front; lower: Front }>(
    [],
    (a, b) => a.t - b.t,
  );

  constructor(
    first: Front[],
    private readonly endTime: number,
  ) {
    this.top = first[0];
    this.insert(first, undefined, undefined, 0);
  }

  get alive(): Front[] {
    const fronts: Front[] = [];
    for (let front: Front | undefined = this.top; front; front = front.next) fronts.push(front);
    return fronts;
  }

  /** Solves the next meeting, unless that is after the time `until`. */
  meet(until: number): Collision | undefined {
    for (let next = this.meetings.peek(); next && next.t <= until; next = this.meetings.peek()) {
      this.meetings.pop();
      const { t, upper, lower } = next;
      if (upper.until < Infinity || lower.until < Infinity) continue;
      const x = upper.speed === 0 ? upper.x : lower.at(t);
      return this.replace(
        [upper, lower],
        solveRiemann(x, t, upper.above, lower.below, upper.site ?? lower.site),
        t,
      );
    }
    return undefined;
  }

  /** Solves a front again at the time t, between new regions or under a new rule. */
  renew(front: Front, t: number, above: Region, below: Region, site: Site | undefined = front.site): void {
    this.replace([front], solveRiemann(front.at(t), t, above, below, site), t);
  }

  private replace(met: Collision["met"], left: Front[], t: number): Collision {
    for (const front of met) front.until = t;
    this.insert(left, met[0].previous, met[met.length - 1].next, t);
    if (met[0] === this.top) this.top = left[0];
    this.collisions.push({ met, left });
    return { met, left };
  }

  private insert(born: Front[], above: Front | undefined, below: Front | undefined, now: number): void {
    for (const front of born) {
      this.fronts.push(front);
      this.link(above, front, now);
      above = front;
    }
    this.link(above, below, now);
  }

  private link(upper: Front | undefined, lower: Front | undefined, now: number): void {
    if (upper) upper.next = lower;
    if (lower) lower.previous = upper;
    if (!upper || !lower || upper.speed <= lower.speed) return;
    const t = now + Math.max(lower.at(now) - upper.at(now), 0) / (upper.speed - lower.speed);
    if (t <= this.endTime) this.meetings.push({ t, upper, lower });
  }
}
