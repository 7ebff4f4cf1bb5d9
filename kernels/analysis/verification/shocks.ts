import { interpolate, intervalOf } from "../../numbers.ts";
import type { Outline } from "../../theory/inTime.ts";
import type { CellProfile, Comparison, Three } from "./report.ts";

/** A lower jump is a step of a fan, or too faint to place. */
const LEAST_JUMP = 0.02;
const MOST_SHOCKS = 20;

interface Jump {
  x: number;
  above: number;
  below: number;
}

function jumpsIn({ x, S }: Outline, from: number, to: number): Jump[] {
  const rounding = 1e-9 * (to - from);
  const jumps: Jump[] = [];
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    while (x[last + 1] - x[first] <= rounding) last++;
    const inside = x[first] > from + rounding && x[first] < to - rounding;
    if (inside && Math.abs(S[last] - S[first]) >= LEAST_JUMP)
      jumps.push({ x: x[first], above: S[first], below: S[last] });
  }
  return jumps.slice(0, MOST_SHOCKS);
}

/** Where a profile passes a jump's middle level in the jump's direction, nearest to it and between its neighbours. */
function crossing(
  centres: Float64Array,
  S: Float64Array | null,
  jump: Jump,
  [from, to]: number[],
): number | null {
  const [level, way] = [(jump.above + jump.below) / 2, Math.sign(jump.below - jump.above)];
  let nearest = Infinity;
  for (let i = intervalOf(centres, from); S && i + 1 < S.length && centres[i + 1] < to; i++) {
    if (centres[i] < from || way * (S[i] - level) >= 0 || way * (S[i + 1] - level) < 0) continue;
    const x = interpolate([way * S[i], way * S[i + 1]], [centres[i], centres[i + 1]], way * level);
    if (Math.abs(x - jump.x) < Math.abs(nearest - jump.x)) nearest = x;
  }
  return Number.isFinite(nearest) ? nearest : null;
}

/** The limit's shocks, as a file and the run have them. Those at a junction stand still. */
export function compareShocks(
  { faces, S }: CellProfile,
  run: Float64Array | null,
  limit: Outline | null,
  junctions: number[],
): Pick<Comparison, "fronts" | "shocks"> {
  const [top, bottom] = [faces[0], faces[S.length]];
  const centres = S.map((_, i) => (faces[i] + faces[i + 1]) / 2);
  const jumps = limit ? jumpsIn(limit, top, bottom) : [];
  const stands = ({ x }: Jump): boolean =>
    junctions.some((junction) => Math.abs(junction - x) <= 1e-9 * (bottom - top));
  const side = (i: number, value: number): Three => ({
    found: S[i] ?? null,
    run: run?.[i] ?? null,
    limit: value,
  });
  return {
    fronts: jumps.flatMap((jump, n) => {
      const between = [jumps[n - 1]?.x ?? top, jumps[n + 1]?.x ?? bottom];
      return stands(jump)
        ? []
        : {
            found: crossing(centres, S, jump, between),
            run: crossing(centres, run, jump, between),
            limit: jump.x,
          };
    }),
    shocks: jumps.filter(stands).map(({ x, above, below }) => {
      // A cell that straddles the shock belongs to neither side.
      const slack = 0.01 * (faces[intervalOf(faces, x) + 1] - faces[intervalOf(faces, x)]);
      const [upper, lower] = [
        faces.findLastIndex((face) => face <= x + slack) - 1,
        faces.findIndex((face) => face >= x - slack),
      ];
      return { x, above: side(upper, above), below: side(lower, below) };
    }),
  };
}
