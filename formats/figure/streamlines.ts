import { clamp } from "../../kernels/numbers.ts";
import type { Picture } from "../../presentation/pixels/picture.ts";

/** Lines keep about this share of the plane's mean side apart. */
const SPACING = 1 / 18;
/** No line is drawn where the flow is slower than this share of the fastest. */
const SLOWEST = 0.03;

/**
 * Evenly spaced streamlines, after Jobard and Lefer (1997): each starts where no other is near, and ends where it
 * meets one. Points are shares of the plane's height and width, and NaN parts the lines. Each has an arrowhead.
 */
export function streamlines({ rows, columns, flux }: Picture["flow"]): { down: number[]; across: number[] } {
  const speeds = Array.from({ length: rows * columns }, (_, n) => Math.hypot(flux[2 * n], flux[2 * n + 1]));
  const slowest = Math.max(SLOWEST * Math.max(...speeds), 1e-6);
  const spacing = Math.max(SPACING * Math.sqrt(rows * columns), 1);
  const stride = spacing / 8;

  /** The unit vector of the flow at a point, in cells, or null where it is still or outside. */
  function heading([down, across]: number[]): number[] | null {
    if (!(down > 0 && down < rows && across > 0 && across < columns)) return null;
    const [r, c] = [clamp(down - 0.5, 0, rows - 1), clamp(across - 0.5, 0, columns - 1)];
    const at = (row: number, part: number): number =>
      (1 - (c % 1)) * flux[2 * (row * columns + Math.floor(c)) + part] +
      (c % 1) * flux[2 * (row * columns + Math.ceil(c)) + part];
    const here = [0, 1].map(
      (part) => (1 - (r % 1)) * at(Math.floor(r), part) + (r % 1) * at(Math.ceil(r), part),
    );
    const speed = Math.hypot(...here);
    return speed > slowest ? here.map((part) => part / speed) : null;
  }
  const moved = (point: number[], way: number[], by: number): number[] =>
    point.map((part, n) => part + by * way[n]);
  const squareOf = ([down, across]: number[]): number =>
    Math.floor((2.5 * down) / spacing) * 4096 + Math.floor((2.5 * across) / spacing);

  const taken = new Set<number>();
  /** By the midpoint rule, with the flow or against it. */
  function trace(seed: number[], sense: number): { points: number[][]; closed: boolean } {
    const points = [seed];
    for (let point = seed; points.length < 2000;) {
      const first = heading(point);
      const middle = first && heading(moved(point, first, (sense * stride) / 2));
      if (!middle) break;
      point = moved(point, middle, sense * stride);
      if (points.length > 8 && Math.hypot(point[0] - seed[0], point[1] - seed[1]) < spacing / 4)
        return { points: [...points, seed], closed: true };
      if (taken.has(squareOf(point))) break;
      points.push(point);
    }
    return { points, closed: false };
  }

  const drawn: number[][] = [];
  for (const n of [...speeds.keys()].sort((a, b) => speeds[b] - speeds[a])) {
    const seed = [Math.floor(n / columns) + 0.5, (n % columns) + 0.5];
    const way = heading(seed);
    const near = [-1, 0, 1].flatMap((down) =>
      [-1, 0, 1].map((across) => squareOf(seed) + 4096 * down + across),
    );
    if (!way || near.some((square) => taken.has(square))) continue;
    const onward = trace(seed, 1);
    const points = [...(onward.closed ? [] : trace(seed, -1).points.reverse()), ...onward.points];
    if (points.length < 16) continue;
    for (const point of points) taken.add(squareOf(point));
    const tip = points[points.length >> 1];
    const [down, across] = heading(tip) ?? way;
    const barb = (side: number): number[] =>
      moved(tip, [down + side * across, across - side * down], -spacing / 5);
    drawn.push(...points, [NaN, NaN], barb(0.55), tip, barb(-0.55), [NaN, NaN]);
  }
  return { down: drawn.map(([down]) => down / rows), across: drawn.map(([, across]) => across / columns) };
}
