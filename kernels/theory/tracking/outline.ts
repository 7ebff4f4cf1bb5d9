import { recentFor } from "../../cache.ts";
import { clamp } from "../../numbers.ts";
import type { Outline } from "../inTime.ts";
import type { Front } from "./fronts.ts";
import { angleOf } from "./polygon.ts";
import type { Tracked } from "./tracker.ts";

/** How many steps of a fan a front is high. */
export function heightOf({ rise }: Tracked, { above, below }: Front): number {
  return Math.abs(angleOf(above.S) - angleOf(below.S)) / rise;
}

/** Up to this height, a front is a step of something smooth. */
const STEP = 1.5;
/** A step is spread at most this many times as far to one side as to the other, so a level stretch stays level. */
const LOPSIDED = 2;

/** The profile, the flux chart and the verdict each ask for the same time. */
const lastAlive = recentFor<Tracked, readonly Front[]>(1);

export const frontsAt = (tracked: Tracked, t: number): readonly Front[] =>
  lastAlive(tracked)(t, () =>
    tracked.fronts.filter((front) => front.t <= t && t < front.until).sort((a, b) => a.at(t) - b.at(t)),
  );

/** The corners of the graph of S at the time t. The steps of a staircase become ramps, which join into its fan. */
export function trackedOutline(tracked: Tracked, t: number): Outline {
  const alive = frontsAt(tracked, t);
  const [top, bottom] = ["top", "bottom"].map(
    (type) => alive.find(({ site }) => site?.type === type) as Front,
  );
  const inner = alive.filter((front) => front !== top && front !== bottom && front.above.S !== front.below.S);
  const places = [top.x, ...inner.map((front) => clamp(front.at(t), top.x, bottom.x)), bottom.x];
  const steps = inner.map((front) => !front.site && heightOf(tracked, front) <= STEP);

  const [x, S] = [[top.x], [top.below.S]];
  // Rounding may swap fronts that are about to meet. A sum of their jumps does not mind.
  let level = top.below.S;
  inner.forEach(({ above, below }, n) => {
    const here = places[n + 1];
    const [up, down] = [(here - places[n]) / 2, (places[n + 2] - here) / 2];
    const smooth = steps[n] && (steps[n - 1] || steps[n + 1]);
    const next = Math.abs(level - above.S) < 1e-7 ? below.S : level + below.S - above.S;
    if (smooth) {
      const reach = LOPSIDED * Math.min(up, down);
      x.push(here - Math.min(up, reach), here, here + Math.min(down, reach));
      S.push(level, (level + next) / 2, next);
    } else {
      x.push(here, here);
      S.push(level, next);
    }
    level = next;
  });
  x.push(bottom.x);
  S.push(level);
  for (let n = 1; n < x.length; n++) x[n] = Math.max(x[n], x[n - 1]);
  return { x, S: S.map((value) => clamp(value, 0, 1)) };
}
