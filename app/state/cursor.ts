import type { Variable } from "../../formats/figure/figure.ts";
import { rockAt, type Model } from "../../kernels/model/model.ts";
import type { Reduced } from "../../presentation/pixels/reduce.ts";

export type Reading = Partial<Record<Variable, number>>;

/** The cell that the pointer means, in every chart's terms: nearest in x on a depth axis, else in S. */
export function readingAt(model: Model, frame: Reduced | null, variable: Variable, value: number): Reading {
  if (variable === "t") return { t: value };
  const { h } = model.rock.flux;
  const along = variable === "x" ? frame?.x : frame?.S;
  let nearest = 0;
  along?.forEach((entry, i) => {
    if (Math.abs(entry - value) < Math.abs(along[nearest] - value)) nearest = i;
  });
  if (frame && along && (variable === "x" || Math.abs(along[nearest] - value) < 0.01)) {
    return {
      t: frame.t,
      x: frame.x[nearest],
      S: frame.S[nearest],
      p: frame.p[nearest],
      h: rockAt(model, frame.x[nearest]).flux.h(frame.S[nearest]),
    };
  }
  return variable === "S" && value >= 0 && value <= 1 ? { S: value, h: h(value) } : {};
}

/** The cursor that all charts share. It moves too often to go through the page's own updates. */
export class Cursor {
  reading: Reading = {};
  readonly listeners = new Set<() => void>();

  set(reading: Reading): void {
    this.reading = reading;
    for (const listener of this.listeners) listener();
  }
}
