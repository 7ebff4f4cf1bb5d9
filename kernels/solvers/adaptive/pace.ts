import type { Outcome } from "./newton.ts";
import type { AdaptiveProblem } from "./problem.ts";

/** The first and the shortest step, in times for capillarity to cross the finest cell. */
const FIRST = 0.1;
const SHORTEST = 1e-5;
/** A step is at least this share of its period so far, and that share of the whole time, in whose rounding it would be lost. */
const SHORTEST_SHARE = { ofPeriod: 1e-7, ofTime: 1e-10 };
/** A wild step is tried again down to this share of the shortest. */
const LAST_RESORT = 1e-5;
/** The longest step, as a share of the time so far plus the time in which a front forms, in its own widths. */
const LONGEST = 0.05;
const FORMING = 10;
/** A soil is read while its front still forms, so only this share of that time counts. */
const SOIL_START = 0.01;
/** Steps shorter than this share of the time so far are being held back by some cell. */
const BRISK = 0.01;
/** How much longer the next step may be, and how much after one that took over `LABOURED` iterations. */
const GROWTH = { usual: 1.25, laboured: 1.05 };
const LABOURED = 7;
/** BDF2 stays stable and keeps S in bounds only while each step is not much longer than the last. */
const GREATEST_RATIO = 1.5;
/** The first try after a change, as a share of the steps before it. */
const AFTER_CHANGE = 0.02;
/** The next step aims this far below the error allowed, and one this many times over it is taken again. */
const SAFETY = 0.9;
const REJECTED = 4;

/** Chooses the length of the steps. An `error` of 1 is what a step aims at. */
export class Pace {
  lastDt = 0;
  /** Whether the next step is the first since a change. */
  afresh = false;
  private since = 0;
  private wanted: number;

  constructor(private readonly problem: AdaptiveProblem) {
    this.wanted = FIRST * problem.asked.finest ** 2;
  }

  get longest(): number {
    return this.lastDt > 0 ? Math.min(this.wanted, GREATEST_RATIO * this.lastDt) : this.wanted;
  }

  restart(t: number): void {
    this.afresh = true;
    this.since = t;
    this.wanted *= AFTER_CHANGE;
  }

  isHeldBack(t: number): boolean {
    return this.wanted < (BRISK * t) / this.problem.refinement;
  }

  /** Whether the step from t stands. The shortest is taken as it is, and the next one mends it. */
  accepts(t: number, dt: number, { excess, wild, iterations }: Outcome, error: number): boolean {
    const { asked, usualWidth, endTime, richards, refinement } = this.problem;
    const shortest = Math.max(
      SHORTEST * asked.finest ** 2,
      SHORTEST_SHARE.ofPeriod * (t - this.since),
      SHORTEST_SHARE.ofTime * t,
    );
    const least = wild ? LAST_RESORT * shortest : shortest;
    if (!(excess <= 1 && error <= REJECTED) && this.wanted > least) {
      this.wanted = Math.max(
        dt / Math.max(excess > 1 ? 3 : 2, this.afresh && excess <= 1 ? error : 0),
        least,
      );
      return false;
    }
    const accurate = dt * Math.max(SAFETY / Math.sqrt(error), 1 / 2);
    const grown = this.wanted * (iterations > LABOURED ? GROWTH.laboured : GROWTH.usual) ** (1 / refinement);
    const age = t + dt + Math.min(FORMING * usualWidth, endTime) * (richards ? SOIL_START : 1);
    this.wanted = Math.max(Math.min(accurate, grown, (LONGEST * age) / refinement), shortest);
    this.lastDt = dt;
    this.afresh = false;
    return true;
  }
}
