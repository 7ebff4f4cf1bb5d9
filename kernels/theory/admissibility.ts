import { linspace } from "../numbers.ts";
import type { Rock } from "../physics/rock.ts";
import { show } from "../text.ts";
import type { Limit } from "./limit.ts";
import { criticalPair, hasPair } from "./points.ts";
import { chordSpeed } from "./waves.ts";

export type Side = "drainage" | "imbibition" | "undetermined";

/** The paper's table of admissible stationary shocks. All have [h] = 0 and [p] = 0: Mitra and van Duijn, eqs. (3.14) and (3.21). */
export const STATIONARY_SHOCKS: { above: Side; below: Side; aboveRange: string; belowRange: string }[] = [
  { above: "drainage", below: "imbibition", aboveRange: "S^*", belowRange: "S_*" },
  { above: "imbibition", below: "drainage", aboveRange: "S_*", belowRange: "S^*" },
  { above: "undetermined", below: "imbibition", aboveRange: "[S_M, S^*]", belowRange: "[S_*, S_M]" },
  { above: "imbibition", below: "undetermined", aboveRange: "[S_*, S_M]", belowRange: "[S_M, S^*]" },
  { above: "undetermined", below: "drainage", aboveRange: "[S_*, S_M]", belowRange: "[S_M, S^*]" },
  { above: "drainage", below: "undetermined", aboveRange: "[S_M, S^*]", belowRange: "[S_*, S_M]" },
  { above: "undetermined", below: "undetermined", aboveRange: "[S_*, S^*]", belowRange: "[S_*, S^*]" },
];

/** A side is on a main curve if the pressure is within this share of the gap between the two. Front tracking is no closer. */
const ON_CURVE = 1e-3;

/** The row of `STATIONARY_SHOCKS` that a shock within one rock belongs to, or −1. Between two `frozen` halves any pressure would do. */
export function rowOf(
  { capillary: { imbibition, drainage } }: Rock,
  shock: Limit["interface"],
  frozen?: Limit["frozen"],
): number {
  const pressure = frozen === "both" ? null : shock.pressure;
  const [above, below] = [shock.above, shock.below].map((S): Side => {
    const share = ((pressure ?? NaN) - imbibition(S)) / (drainage(S) - imbibition(S));
    return share < ON_CURVE ? "imbibition" : share > 1 - ON_CURVE ? "drainage" : "undetermined";
  });
  return STATIONARY_SHOCKS.findIndex((row) => row.above === above && row.below === below);
}

export interface Judgement {
  admissible: boolean;
  stationary: boolean;
  speed: number;
  /** The condition that decides, in a sentence. */
  reason: string;
}

/** People type states to about four digits, so a shock this slow, relative to h(S_M), counts as standing. */
const STANDING = 2e-4;
const TYPED = 1e-4;

/** Oleinik: c(S_l, S_r) ≤ c(S_l, S) for every S between the two states, whichever is larger. */
function oleinikFailure({ flux }: Rock, above: number, below: number): number | undefined {
  const speed = chordSpeed(flux, above, below);
  const slack = (1e-12 * flux.height) / Math.abs(above - below);
  const between = [...linspace(above, below, 1024), ...flux.kinks].filter(
    (S) => (S - above) * (S - below) < 0,
  );
  const failures = between.filter((S) => chordSpeed(flux, above, S) < speed - 1024 * slack);
  return failures.at(failures.length >> 1);
}

/** Whether a jump from `above` to `below` is a limit of travelling waves, and why. */
export function judgeShock(rock: Rock, above: number, below: number): Judgement {
  const { flux, capillary } = rock;
  if (above === below) {
    return {
      admissible: false,
      stationary: false,
      speed: flux.speed(above),
      reason: "Equal states make no shock.",
    };
  }
  const speed = chordSpeed(flux, above, below);
  const stationary = Math.abs(speed) <= STANDING * flux.height;
  const failure = oleinikFailure(rock, above, below);
  const judged = (admissible: boolean, reason: string): Judgement => ({
    admissible,
    stationary,
    speed: stationary ? 0 : speed,
    reason,
  });

  if (failure === undefined)
    return judged(true, "Oleinik's condition holds: h stays on the right side of the chord.");
  if (!stationary || capillary.imbibition === capillary.drainage) {
    const hysteresis = stationary
      ? "there is no hysteresis to hold it"
      : "hysteresis cannot hold a moving shock";
    return judged(false, `Oleinik's condition fails near S = ${show(failure)}, and ${hysteresis}.`);
  }
  const [dry, wet] = [Math.min(above, below), Math.max(above, below)];
  const [low, high] = [capillary.imbibition(dry), capillary.drainage(wet)];
  const pair = hasPair(flux) ? criticalPair(rock) : null;
  if (low <= high || (pair && wet <= pair.upper + TYPED && dry >= pair.lower - TYPED)) {
    const [from, to] = [show(low, 4), show(high, 4)];
    const range = low < high && from !== to ? `between ${from} and ${to}` : `at ${from}`;
    return judged(true, `The fluxes are equal, and hysteresis lets the pressure be continuous, ${range}.`);
  }
  return judged(
    false,
    `The fluxes are equal, but the pressure cannot be continuous: p_i(${show(dry, 4)}) = ${show(low, 4)} ` +
      `exceeds p_d(${show(wet, 4)}) = ${show(high, 4)}.`,
  );
}
