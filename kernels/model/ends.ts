import type { Model } from "./model.ts";

export type Side = "top" | "bottom";

/** One end of the column. Every solver, and the theory, asks this type what passes there. */
export class End {
  /** `flux` is of the wetting phase, downwards. */
  constructor(readonly flux: number) {}

  /** It keeps its flux for as long as the fluid beside it can take or give that much. */
  passes(capacity: number): number {
    return Math.min(this.flux, capacity);
  }
}

export type Ends = Record<Side, End>;

/**
 * A closed end passes nothing, and an open one the flux of the initial state beside it. Each caller gives
 * that flux from its own tables, so that a uniform stretch stays exactly still.
 */
export function endsOf({ closed }: Model, initialFlux: (side: Side) => number): Ends {
  const end = (side: Side): End => new End(closed ? 0 : initialFlux(side));
  return { top: end("top"), bottom: end("bottom") };
}

/** How fast the column gains wetting fluid while both ends keep their flux. */
export function netFlux({ top, bottom }: Ends): number {
  return top.flux - bottom.flux;
}
