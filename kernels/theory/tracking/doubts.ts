import { cached } from "../../cache.ts";
import type { Collision } from "./diagram.ts";
import type { Front } from "./fronts.ts";

function disturbsPlateau({ met, left }: Collision): boolean {
  const plateau = met.find(({ relaxation }) => relaxation === "plateau");
  if (!plateau) return false;
  const moving = left.filter(({ speed }) => speed !== 0);
  // A place where nothing jumps lets it pass as it is.
  return !(moving.length === 1 && Math.abs(moving[0].speed / plateau.speed - 1) < 1e-4);
}

/** When a plateau's front first meets an end or another wave, or a front without a travelling wave first forms. */
export const doubtfulTimes = cached(
  ({ fronts, collisions }: { fronts: Front[]; collisions: Collision[] }) => ({
    meeting: collisions.find(disturbsPlateau)?.met[0].until ?? Infinity,
    degenerate: fronts.find(({ relaxation }) => relaxation === "degenerate")?.t ?? Infinity,
  }),
);
