import type { Collision } from "./diagram.ts";
import type { Front } from "./fronts.ts";

/** When a plateau's front first meets an end or another wave, or a front without a travelling wave first forms. */
export function doubtfulTimes({ fronts, collisions }: { fronts: Front[]; collisions: Collision[] }): {
  meeting: number;
  degenerate: number;
} {
  const first = collisions.find(({ met, left }) => {
    const plateau = met.find(({ relaxation }) => relaxation === "plateau");
    const moving = left.filter(({ speed }) => speed !== 0);
    // A place where nothing jumps lets it pass as it is.
    return plateau && !(moving.length === 1 && Math.abs(moving[0].speed / plateau.speed - 1) < 1e-4);
  });
  return {
    meeting: first?.met[0].until ?? Infinity,
    degenerate: fronts.find(({ relaxation }) => relaxation === "degenerate")?.t ?? Infinity,
  };
}
