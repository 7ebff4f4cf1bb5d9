import { dots } from "../formats/figure/figure.ts";
import { framingOf } from "../formats/figure/framing.ts";
import { profilesFigure, type Solved } from "../formats/figure/profile.ts";
import { figureToSvg } from "../formats/figure/svg.ts";
import { provenance } from "../formats/link.ts";
import type { Profile } from "../kernels/studies/distance.ts";
import type { Reduced } from "../kernels/studies/reduce.ts";

export function plotProfiles(
  solved: Omit<Solved, "framing">,
  profiles: Reduced[],
  overlay?: Profile & { name: string },
): string {
  const { scenario } = solved.model;
  const figure = profilesFigure(
    { ...solved, framing: framingOf(solved.model, solved.plan, solved.theory, solved.reach) },
    profiles,
  );
  if (overlay) figure.marks.push(dots("overlay", overlay.x, overlay.S, overlay.name));
  return figureToSvg(figure, { provenance: provenance(scenario), name: scenario.name }).svg;
}
