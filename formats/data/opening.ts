import { buildModel } from "../../kernels/model/build.ts";
import type { Model } from "../../kernels/model/model.ts";
import { bisect, extent, linspace, round, roundDown, roundUp } from "../../kernels/numbers.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import { visibleSpeeds } from "../../kernels/theory/inTime.ts";
import { solveTheory } from "../../kernels/theory/theory.ts";

// A first run for new rock and fluids: states, a column and times in which the waves show.

type Fluids = Omit<Scenario, "initial" | "times">;

/** How many capillary lengths the waves travel. Fewer would blur them, and more need a taller column. */
const TRAVEL = 10;
/** In metres, where there is no capillarity to set a length. */
const PLAIN_TRAVEL = 5;
/** Room for the observed limit, which may be half as fast again, and for a front's tail. */
const ROOM = 1.7;

const draftOf = (fluids: Fluids): Model =>
  buildModel({ ...fluids, initial: { top: 1, bottom: 0 }, times: [1] });

/** The first state on the way from `from` to `end` that carries no more than a share of its flux. */
function carrying({ flux: { h } }: Rock, from: number, end: number, share: number): number {
  const S = bisect(from, end, (at) => h(at) < share * h(from));
  return S > 0.9 ? round(1 - round(1 - S, 2), 12) : round(S, 2);
}

/** Wet soil over soil that was wetted to a round suction, as on a tension table. */
export function wetOverMoist(fluids: Fluids): { top: number; bottom: number; suction: number } {
  const { rock } = draftOf(fluids);
  const { imbibition, trapping } = rock.capillary;
  // A fine soil drains by a mere trace of air, nearly all of which Land's rule traps at the least rewetting.
  // A run from saturation then turns on that trace, so the top starts as wet as rewetting leaves it.
  const top =
    trapping > 0 && rock.flux.peak > 0.93 ? Math.floor(100 * Math.min(1 - trapping, 0.95) - 0.5) / 100 : 1;
  const suction = roundUp(imbibition(carrying(rock, Math.min(rock.flux.peak, top), 0, top < 1 ? 0.25 : 0.1)));
  const bottom = bisect(0, 1, (S) => imbibition(S) < suction);
  return { top, bottom: round(bottom, bottom > 0.9 ? 4 : 3), suction };
}

/** δ ∫ h |dp_i| over the greatest h, between the two states: how far capillarity spreads a front. */
function capillaryLength({ rock: { flux, capillary }, initial: { step }, delta }: Model): number {
  const [dry, wet] = step ? extent([step.top.S, step.bottom.S]) : [0, 1];
  const S = linspace(0, 1, 2000)
    .map((share) => wet - (wet - dry) * (1 - share) ** 3)
    .slice(1, -1);
  const drop = (n: number): number => capillary.imbibition(S[n]) - capillary.imbibition(S[n + 1]);
  return (
    (delta * S.slice(1).reduce((sum, at, n) => sum + flux.h(at) * drop(n), 0)) / extent(S.map(flux.h))[1]
  );
}

/** Completes a scenario. Without `initial`, the states lie across the peak of the flux, with the heavier fluid on top. */
export function withOpeningRun(fluids: Fluids, initial?: Scenario["initial"]): Scenario {
  const { rock, scales } = draftOf(fluids);
  const [wet, dry] = [carrying(rock, rock.flux.peak, 1, 0.4), carrying(rock, rock.flux.peak, 0, 0.1)];
  const step = scales.gravity === 1 ? { top: wet, bottom: dry } : { top: dry, bottom: wet };
  const draft = withFields({ ...fluids, initial: initial ?? step, times: [1] }, { "physical.time": "s" });
  const model = buildModel(draft);
  const { limit, classical } = solveTheory(model);
  const solution = limit ?? classical;
  const { h, peak } = model.rock.flux;
  const speed = (solution && Math.max(...visibleSpeeds(solution).map(Math.abs))) || h(peak);
  const metre = 1 / (UNITS.length as Record<string, number>)[scales.units?.length ?? "m"];
  const given = fluids.column?.halfLength;
  const seconds = (given ?? (TRAVEL * capillaryLength(model) || PLAIN_TRAVEL * metre)) / speed;
  const [unit, size] = Object.entries(UNITS.time).findLast(([, size]) => seconds >= 2 * size) ?? ["s", 1];
  const end = roundDown(seconds / size);
  return withFields(draft, {
    "physical.time": unit,
    "column.halfLength": given ?? roundUp(ROOM * speed * end * size),
    times: [end / 2, end],
  });
}
