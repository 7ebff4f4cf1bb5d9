import { band, line, type Mark } from "../../formats/figure/figure.ts";
import { rocksOf } from "../../kernels/model/model.ts";
import { distanceFromRest, restingBands } from "../../presentation/pixels/hydrostatic.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Scene } from "../state/roles.ts";
import { riemannHolds } from "./shared.ts";

/** Shown once a closed column is nearer to rest than to its limit, which has no capillary fringe. */
export function restingMarks(lab: Scene, frame: Frame | null): Mark[] {
  const { model, plan } = lab.analysis;
  if (model.flow.ends !== "closed" || !plan || !frame || model.plane || riemannHolds(lab, frame.t)) return [];
  const bands = restingBands(model, plan.halfLength, frame);
  if (distanceFromRest(bands, frame) > (frame.distances.limit ?? Infinity)) return [];
  // Without hysteresis the band has no width.
  if (rocksOf(model).every(({ capillary }) => capillary.imbibition === capillary.drainage))
    return bands.map(({ x, lowS }, n) =>
      line("imbibition", x, lowS, n === 0 ? "hydrostatic profile" : undefined),
    );
  return bands.flatMap(({ x, lowS, highS }, n) => [
    band(x, lowS, highS, n === 0 ? "hydrostatic band" : undefined),
    line("drainage", x, highS),
    line("imbibition", x, lowS),
  ]);
}
