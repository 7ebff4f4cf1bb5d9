import type { Figure } from "../../formats/figure/figure.ts";
import { clamp, round } from "../../kernels/numbers.ts";
import { ratioFields } from "../../kernels/simulation/variants/ratio.ts";
import { leadingFront } from "../../kernels/theory/travellingWave/overshootMap.ts";
import type { ChartActions } from "../chart/chart.ts";
import { behindFields } from "../edits/behindFront.ts";
import { pixelAt } from "../figures/planeFigures.ts";
import type { Lab } from "../state/lab.ts";
import { sketchOf } from "../state/sketch.ts";

/** What the pointer does on the image: it reads a cell and traces its path, or it draws. */
function imageActions(lab: Lab): Partial<ChartActions> {
  const sketch = sketchOf(lab);
  return {
    hover: () => undefined,
    pick: (x, y) => sketch.tool ?? lab.set({ probe: round(x, 4), probeY: round(y, 4) }, "probe"),
    follow(point, pressed) {
      sketch.follow(lab, point, pressed);
      const [{ plan }, picture] = [lab.analysis, lab.frame?.picture];
      if (!sketch.hovered || !plan || !picture) return lab.cursor.set({});
      const pixel = pixelAt(plan, picture, sketch.hovered);
      lab.cursor.set({
        x: sketch.hovered[0],
        y: sketch.hovered[1],
        S: picture.S[pixel],
        p: picture.p[pixel],
      });
    },
  };
}

/** On the overshoot map it drags the scenario: τ across, and the state behind the front up and down. */
function overshootActions(lab: Lab, { x, y }: Figure): Partial<ChartActions> {
  return {
    follow(point, pressed) {
      const { model } = lab.analysis;
      const leading = leadingFront(model);
      if (!point || !pressed || !leading) return;
      const [ratio, behind] = [clamp(point[0], ...x.range), clamp(point[1], ...y.range)];
      lab.edit({ ...ratioFields(model, round(ratio, 2)), ...behindFields(model, leading, behind) }, "tau");
    },
  };
}

/** For the charts on which the pointer does more than read and pick. */
export function ownActions(lab: Lab, chart: unknown, figure: Figure): Partial<ChartActions> {
  return chart === "plane" ? imageActions(lab) : chart === "overshoot" ? overshootActions(lab, figure) : {};
}
