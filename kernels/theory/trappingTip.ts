import { bisect } from "../numbers.ts";
import { fluxAfter } from "../physics/drive.ts";
import { SAME } from "./interface.ts";
import type { Limit } from "./limit.ts";
import { type Front, overshootOnset, shoot, stateBehind, tabulate } from "./travellingWave/orbit.ts";
import { INTERVALS } from "./travellingWave/plateau.ts";
import { speedsOf, type Wave } from "./waves.ts";

// With trapping, even a tip of width δ changes the limit. A draining front takes each point down to its tip, and the
// point then traps fluid as it wets again. So the flux F behind the front is carried on the scanning curve from the tip.

/** The state S behind a draining front that solves F(S; tip(c)) = F, where c = (F − F(S_a)) / (S − S_a). */
function rewetted({ shock, ahead }: Front, lambda: number): Front["shock"] {
  const { rock, waveFlux } = ahead;
  const behind = stateBehind(shock);
  const flux = waveFlux.h(behind);
  const intervals = tabulate(ahead, [ahead.S, behind, 0], INTERVALS);
  const speedAt = (S: number): number => (flux - waveFlux.h(ahead.S)) / (S - ahead.S);
  function isTooDry(S: number): boolean {
    const tip = shoot(intervals, speedAt(S), lambda);
    // A drier state makes a slower front, whose orbit turns sooner.
    if (tip === null || tip >= S) return tip !== null && S < behind;
    return shock.speed * (fluxAfter(rock, rock.drive, tip).value(S) / rock.porosity - flux) < 0;
  }
  const S = bisect(ahead.S, 0, isTooDry, 30);
  const speed = speedAt(S);
  const tip = shoot(intervals, speed, lambda) ?? shock.tip;
  return { ...shock, [speed > 0 ? "above" : "below"]: S, speed, tip };
}

/** The limit and its fronts, once each draining tip next to x = 0 has moved the state behind it. */
export function withTrappingTips(
  limit: Limit,
  fronts: Front[],
  lambda: number,
): { limit: Limit; fronts: Front[] } {
  const sides = { ...limit.interface };
  const moved = fronts.map((front) => {
    const { shock, ahead } = front;
    const side = shock.speed > 0 ? "below" : "above";
    const traps = ahead.rock.trapping && !shock.plateau && stateBehind(shock) < ahead.S;
    const innermost = Math.abs(stateBehind(shock) - sides[side]) <= SAME;
    if (!traps || !innermost || overshootOnset(front, lambda) === null) return front;
    const own = rewetted(front, lambda);
    sides[side] = stateBehind(own);
    return { ahead, shock: own };
  });
  if (moved.every((front, n) => front === fronts[n])) return { limit, fronts };
  const { above, below } = sides;
  const waves = limit.waves
    .filter(({ type }) => type !== "stationaryShock")
    .map((wave): Wave => moved[fronts.findIndex(({ shock }) => shock === wave)]?.shock ?? wave)
    .concat(Math.abs(above - below) > SAME ? { type: "stationaryShock", above, below, speed: 0 } : [])
    .sort((a, b) => speedsOf(a)[0] - speedsOf(b)[0]);
  return { limit: { ...limit, waves, interface: sides }, fronts: moved };
}
