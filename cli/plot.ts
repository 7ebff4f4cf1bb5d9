import { dots, type Figure } from "../formats/figure/figure.ts";
import { framingOf } from "../formats/figure/framing.ts";
import type { Solved } from "../formats/figure/profile.ts";
import { profilesFigure } from "../formats/figure/runAgainstLimit.ts";
import { figureToSvg } from "../formats/figure/svg.ts";
import { provenance } from "../formats/link.ts";
import type { Profile } from "../kernels/analysis/distance.ts";
import type { Model } from "../kernels/model/model.ts";
import type { Reduced } from "../presentation/pixels/reduce.ts";

export function plotFigure({ scenario }: Model, figure: Figure): string {
  return figureToSvg(figure, { provenance: provenance(scenario), name: scenario.name }).svg;
}

export function plotProfiles(
  solved: Omit<Solved, "framing">,
  profiles: Reduced[],
  overlay?: Profile & { name: string },
): string {
  const framing = framingOf(solved.model, solved.plan, solved.theory, solved.reach);
  const extra = overlay ? [dots("overlay", overlay.x, overlay.S, overlay.name)] : [];
  return plotFigure(solved.model, profilesFigure({ ...solved, framing }, profiles, extra));
}
