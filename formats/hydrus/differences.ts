import { bisect, midpoints } from "../../kernels/numbers.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import { maxSaturationAfter } from "../../kernels/physics/trapping.ts";
import { show } from "../../kernels/text.ts";
import type { Material } from "./materials.ts";

// How HYDRUS's hysteresis differs from the lab's. Both rescale the retention curves alike, but the lab's K is one
// function of θ, and HYDRUS's depends on the path (Kool and Parker, 1987; Vogel, Huang, Zhang and van Genuchten, 1996).

/** The greatest factor between the two conductivities at one θ, along wetting scans from the drying curve. */
function conductivityFactor(
  { capillary, mobility }: Rock,
  { Ks, KsW = Ks }: Material,
  iHyst: number,
): number {
  const { imbibition, drainage, trapping } = capillary;
  const relative = (S: number): number => mobility.h(S) / mobility.h(1);
  const factors = [0.25, 0.5, 0.75].flatMap((turn) => {
    // Where the main wetting curve, stretched to [0, 1], has the pressure of the turn.
    const onMain = bisect(0, 1, (S) => imbibition(S * (1 - trapping)) <= drainage(turn));
    return midpoints(0, 1, 10).map((share) => {
      const main = relative(onMain + share * (1 - onMain));
      const rescaled = (main - relative(onMain)) / (1 - relative(onMain));
      const theirs = iHyst === 1 ? main : relative(turn) + rescaled * (KsW / Ks - relative(turn));
      return Math.abs(
        Math.log(theirs / relative(turn + share * (maxSaturationAfter(trapping, turn) - turn))),
      );
    });
  });
  return Math.exp(Math.max(0, ...factors.filter(Number.isFinite)));
}

/** `rocks` go with `materials`. */
export function hysteresisNote(iHyst: number, rocks: Rock[], materials: Material[]): string {
  if (iHyst === 0)
    return "The project has no hysteresis. If a law is switched on, drying takes half the wetting α.";
  const factor = Math.max(...rocks.map((rock, n) => conductivityFactor(rock, materials[n], iHyst)));
  const ownK = materials.some(({ Ks, KsW }) => KsW !== Ks);
  const theirs = [
    "lets the conductivity jump at a reversal",
    `gives the conductivity a hysteresis of its own${ownK ? ", which wets towards KsW" : ""}`,
    "has Lenhard's own account of entrapped air in the conductivity",
  ][iHyst - 1];
  const size =
    iHyst === 3
      ? "they differ as far as air is entrapped"
      : `on rewetting they differ by up to a factor of ${show(factor, 2)} at one θ. In trials that moved θ by 0.001 to 0.02 in the mean`;
  const ignored = iHyst === 1 && ownK ? " HYDRUS ignores KsW then, and so does the lab." : "";
  return `With iHyst = ${iHyst} HYDRUS ${theirs}. Here it is one function of θ, so ${size}.${ignored}`;
}
