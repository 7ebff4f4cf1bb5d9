import { InputError } from "../../kernels/errors.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { Lines } from "./lines.ts";
import type { Selector } from "./selector.ts";

export interface Node {
  depth: number;
  /** The initial head, or water content. */
  value: number;
  /** Counted from 0. */
  material: number;
}

/** The nodes of PROFILE.DAT, from the top down. */
export function readNodes(lines: Lines, { materials, byContent }: Selector): Node[] {
  lines.skip(lines.whole(lines.numbers("k").k, "k", 0, LIMITS.tableRows));
  const count = lines.whole(lines.numbers("NumNP").NumNP, "NumNP", 2, LIMITS.tableRows - 2 * LIMITS.layers);
  let [surface, above] = [NaN, Infinity];
  return Array.from({ length: count }, (_, index) => {
    const { n, x, h, Mat, Axz, Bxz, Dxz } = lines.row(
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
    if (byContent && h < materials[material].thetaR)
      throw new InputError(
        lines.place,
        `the water content ${h} is below the residual ${materials[material].thetaR}`,
      );
    lines.refuse([
      [Axz !== 1, "Axz", "a scaling factor for the head"],
      [Bxz !== 1, "Bxz", "a scaling factor for the conductivity"],
      [Dxz !== 1, "Dxz", "a scaling factor for the water content"],
    ]);
    if (index === 0) surface = x;
    above = x;
    return { depth: surface - x, value: h, material };
  });
}
