import { bisect, clamp } from "../../numbers.ts";
import { show } from "../../text.ts";
import { defineLaw } from "./law.ts";
import { alongLine } from "./scanningLine.ts";

/**
 * Extended play-type hysteresis: scanning curves are the lines p + slope · S = const. A cell remembers one
 * point (S, p) of its line, and drags it along as it wets on p_i or dries on p_d.
 */
export const extendedPlay = defineLaw({
  name: "extended-play",
  title: "Extended play",
  help: "A cell crosses between the curves on a line.",
  parameters: {
    scanningSlope: {
      label: "slope",
      help: "Of the scanning lines; steep is play-type.",
      range: [1, 1000],
      usual: 10,
      required: true,
      pressure: true,
    },
  },
  freezes: false,
  scanningCurve:
    ({ parameters }, start) =>
    (S) =>
      start.p - parameters.scanningSlope * (S - start.S),
  remarkOnDrying({ drainage, parameters }, p) {
    const steep = bisect(0, 0.5, (S) => drainage(S) - drainage(S + 1e-6) < 1e-6 * parameters.scanningSlope);
    return steep > 1e-3 && p > drainage(steep)
      ? `Below S = ${show(steep, 2)} the scanning line is flatter than the main curve, so drying follows the line. Raise capillary.scanningSlope to stay on the curve.`
      : undefined;
  },
  memory: 2,
  start(_, { S, p }, __, memory, at) {
    memory[at] = S;
    memory[at + 1] = p;
  },
  respond({ parameters: { scanningSlope } }, tangents, response, memory, at) {
    const { base, imbibition, drainage, imbibitionSlope, drainageSlope } = tangents;
    const moved = base - memory[at];
    const free = memory[at + 1] - scanningSlope * moved;
    const p = clamp(free, imbibition, drainage);
    if ((p - free) * moved > 0) {
      memory[at] = base;
      memory[at + 1] = p;
    }
    // Where a main curve was the steeper, the line has left the band, and the cell stays on that curve both ways.
    const outside = (free - p) * moved > 0.01 * (drainage - imbibition) * Math.abs(moved);
    const main = moved > 0 ? drainageSlope : imbibitionSlope;
    alongLine(tangents, response, p, outside ? main : scanningSlope);
  },
});
