import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { Lines } from "./lines.ts";
import type { Switch } from "./processes.ts";
import type { Selector } from "./selector.ts";

export interface Node {
  depth: number;
  /** The initial head, or water content. */
  value: number;
  /** Counted from 0. */
  material: number;
  /** That of the element above it, for means and balances. */
  subregion: number;
}

export interface Profile {
  /** From the top down. */
  nodes: Node[];
  /** Of the observation nodes, in the file's order. */
  depths: number[];
  switches: Switch[];
}

export function readProfile(lines: Lines, { materials, byContent }: Selector): Profile {
  lines.skip(lines.whole(lines.numbers("k").k, "k", 0, LIMITS.tableRows));
  const count = lines.whole(lines.numbers("NumNP").NumNP, "NumNP", 2, LIMITS.tableRows - 2 * LIMITS.layers);
  let [surface, above] = [NaN, Infinity];
  const scaled = { Axz: false, Bxz: false, Dxz: false };
  const nodes = Array.from({ length: count }, (_, index) => {
    const { n, x, h, Mat, Lay, Axz, Bxz, Dxz } = lines.row(
      "n",
      "x",
      "h",
      "Mat",
      "Lay",
      "Beta",
      "Axz",
      "Bxz",
      "Dxz",
    );
    if (n !== index + 1) throw new InputError(lines.place, `is node ${n}, where node ${index + 1} should be`);
    if (!(x < above))
      throw new InputError(lines.place, `x is ${x}, but must lie below the node before, at ${above}`);
    const material = lines.whole(Mat, "Mat", 1, materials.length) - 1;
    if (byContent && h < materials[material].thr)
      throw new InputError(
        lines.place,
        `the water content ${h} is below the residual ${materials[material].thr}`,
      );
    scaled.Axz ||= Axz !== 1;
    scaled.Bxz ||= Bxz !== 1;
    scaled.Dxz ||= Dxz !== 1;
    if (index === 0) surface = x;
    above = x;
    return { depth: round(surface - x, 12), value: h, material, subregion: Lay };
  });
  const observed = lines.ended ? 0 : lines.whole(lines.numbers("NObs").NObs, "NObs", 0, count);
  const depths = lines
    .list(observed, () => "its observation nodes")
    .map((word) => nodes[lines.whole(lines.number(word, "Node"), "an observation node", 1, count) - 1].depth);
  return { nodes, depths, switches: Object.entries(scaled).map(([name, on]) => [on, "scaling", name]) };
}
