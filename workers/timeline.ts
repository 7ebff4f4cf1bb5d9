import type { Model } from "../kernels/model/model.ts";

/** A closed column does most of its moving early, so its timeline gives early times more room. */
const exponent = ({ flow }: Model): number => (flow.ends === "closed" ? 2.5 : 1);

/** The time at a position from 0 to 1 along the scrubber. */
export function timeAt(model: Model, position: number): number {
  return model.endTime * position ** exponent(model);
}

export function positionAt(model: Model, t: number): number {
  return (t / model.endTime) ** (1 / exponent(model));
}
