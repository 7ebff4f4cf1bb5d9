import type { Outcome } from "./newton.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** The first and the shortest step, in times for capillarity to cross the finest cell. */
const FIRST = 0.1;
const SHORTEST = 1e-5;
/** A step shorter than this share of the time so far would be lost in its rounding. */
const SHORTEST_SHARE = 1e-7;
/** A wild step is tried again down to this share of the shortest. */
const LAST_RESORT = 1e-5;
/** The longest step, as a share of the time so far plus the time in which a front forms, in its own widths. */
const LONGEST = 0.05;
const FORMING = 10;
/** Steps shorter than this share of the time so far are being held back by some cell. */
const BRISK = 0.01;
/** How much longer the next step may be, and how much after one that took over `LABOURED` iterations. */
const GROWTH = { usual: 1.25, laboured: 1.05 };
const LABOURED = 7;
/** BDF2 stays stable and keeps S in bounds only while each step is not much longer than the last. */
const GREATEST_RATIO = 1.5;
/** The next step aims this far below the error allowed, and one this many times over it is taken again. */
const SAFETY = 0.9;
const REJECTED = 4;

/** Chooses the length of the steps. An `error` of 1 is what a step aims at. */
export class Pace {
  lastDt = 0;
  private wanted: number;

  constructor(private readonly problem: AdaptiveProblem) {
    this.wanted = FIRST * problem.asked.finest ** 2;
  }

  get longest(): number {
    return this.lastDt > 0 ? Math.min(this.wanted, GREATEST_RATIO * this.lastDt) : this.wanted;
  }

  isHeldBack(t: number): boolean {
    return this.wanted < BRISK * t;
  }

  /** Whether the step from t stands. The shortest is taken as it is, and the next one mends it. */
  accepts(t: number, dt: number, { excess, wild, iterations }: Outcome, error: number): boolean {
    const { asked, usualWidth, endTime } = this.problem;
    const shortest = Math.max(SHORTEST * asked.finest ** 2, SHORTEST_SHARE * t);
    const least = wild ? LAST_RESORT * shortest : shortest;
    if (!(excess <= 1 && error <= REJECTED) && this.wanted > least) {
      this.wanted = Math.max(dt / (excess > 1 ? 3 : 2), least);
      return false;
    }
    const accurate = dt * Math.max(SAFETY / Math.sqrt(error), 1 / 2);
    const grown = this.wanted * (iterations > LABOURED ? GROWTH.laboured : GROWTH.usual);
    const age = t + dt + Math.min(FORMING * usualWidth, endTime);
    this.wanted = Math.max(Math.min(accurate, grown, LONGEST * age), shortest);
    this.lastDt = dt;
    return true;
  }
}
