import { round } from "../../kernels/numbers.ts";
import type { ChartActions } from "../chart/chart.ts";
import { pixelAt } from "../figures/planeFigures.ts";
import type { Lab } from "../state/lab.ts";
import { sketchOf } from "../state/sketch.ts";

/** What the pointer does on the image: it reads a cell and traces its path, or it draws. */
export function imageActions(lab: Lab): Partial<ChartActions> {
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
