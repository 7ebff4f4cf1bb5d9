import { cached } from "../../kernels/cache.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { isInside, type Plane } from "../../kernels/model/plane.ts";
import { clamp, linspace, round } from "../../kernels/numbers.ts";
import type { LensSpec } from "../../kernels/scenario/schema.ts";
import type { Analysis } from "./analysis.ts";
import type { Editor, Scene } from "./roles.ts";

/** x, and then y. */
type Point = [number, number];

/** A drawn interface is kept as its x at this many even steps across the width, and one. */
const KNOTS = 48;
/** What a first lens is made of. */
const TIGHT = { permeabilityRatio: 0.02 };

/** What the pointer is doing on the image of a plane. */
class Sketch {
  tool: "interface" | "lens" | null = null;
  hovered: Point | null = null;
  /** The lens that the controls show. */
  editedLens = 0;
  private stroke: Point[] = [];
  private knots: number[] = [];

  /** The interface, or the lens and its place in the list, as the stroke in hand would leave it. */
  draftIn({ model, plan }: Analysis): { knots: number[] } | { lens: LensSpec; index: number } | null {
    const [first, last] = [this.stroke[0], this.stroke.at(-1)];
    if (!model.plane || !plan || !last || Math.hypot(last[0] - first[0], last[1] - first[1]) < plan.dx)
      return null;
    if (this.tool === "interface") return { knots: this.knots };
    const { lenses = [] } = model.scenario.plane ?? {};
    const [down, across] = [last[0] - first[0], last[1] - first[1]];
    const tidy = (value: number): number => this.tidy(value, plan);
    const index = model.plane.lenses.findLastIndex((lens) => isInside(lens, ...first));
    if (index >= 0) {
      const lens = lenses[index];
      const [x, y] = this.within([lens.x + down, lens.y + across], plan);
      return { index, lens: { ...lens, x: tidy(x), y: tidy(y) } };
    }
    const [thickness, width] = [down, across].map((side) => tidy(Math.max(Math.abs(side), 2 * plan.dx)));
    const place = { x: tidy(first[0] + down / 2), y: tidy(first[1] + across / 2), thickness, width };
    return { index: lenses.length, lens: { ...(lenses.at(-1) ?? TIGHT), ...place } };
  }

  follow(lab: Editor & Pick<Scene, "notify">, point: Point | null, pressed: boolean): void {
    const { model, plan } = lab.analysis;
    if (!model.plane || !plan) return;
    this.hovered = point && this.within(point, plan);
    if (pressed && this.tool && this.hovered) this.extend(this.hovered, model.plane, plan);
    else if (this.stroke.length > 0) this.finish(lab);
    lab.notify();
  }

  private extend(point: Point, { width, offset }: Plane, plan: Plan): void {
    const places = linspace(0, width, KNOTS);
    const [fromX, fromY] = this.stroke.at(-1) ?? point;
    if (this.stroke.length === 0) this.knots = places.map((y) => this.tidy(offset(y), plan));
    this.stroke.push(point);
    const reach = width / KNOTS;
    places.forEach((y, n) => {
      if (y < Math.min(fromY, point[1]) - reach / 2 || y > Math.max(fromY, point[1]) + reach / 2) return;
      const share = point[1] === fromY ? 1 : clamp((y - fromY) / (point[1] - fromY), 0, 1);
      this.knots[n] = this.tidy(
        clamp(fromX + share * (point[0] - fromX), -0.8 * plan.halfLength, 0.8 * plan.halfLength),
        plan,
      );
    });
  }

  private finish(lab: Editor): void {
    const draft = this.draftIn(lab.analysis);
    this.stroke = [];
    if (!draft) return;
    if ("knots" in draft)
      return lab.edit({ "plane.interface": draft.knots, "plane.amplitude": undefined }, "plane.interface");
    this.editedLens = draft.index;
    lab.edit(
      { "plane.lenses": (lab.scenario.plane?.lenses ?? []).toSpliced(draft.index, 1, draft.lens) },
      "plane.lenses",
    );
  }

  private within([x, y]: Point, { halfLength, columns, dx }: Plan): Point {
    return [clamp(x, -halfLength, halfLength), clamp(y, 0, columns * dx)];
  }

  /** To about a tenth of a cell. */
  private tidy(value: number, { dx }: Plan): number {
    const notch = 10 ** Math.floor(Math.log10(dx / 3));
    return round(Math.round(value / notch) * notch, 9) + 0;
  }
}

export const sketchOf = cached<object, Sketch>(() => new Sketch());
