import type { Plan } from "../../discretisation/plan.ts";
import { isEndless, type Model } from "../../model/model.ts";
import { round, roundDown, roundUp } from "../../numbers.ts";
import { withFields } from "../../scenario/edit.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { deltaFields } from "./delta.ts";

/** Few enough cells to run live. */
const ROWS = 80;
const COLUMNS = 96;
/** Fronts are just resolved at this cell Péclet number. */
const PECLET = 1.6;

/**
 * A column as a plane, with two waves on its interface and an uneven flux at its top. Squares cannot span as many
 * front widths as a column's cells do. One step in an open column looks the same at every scale, so it is cut
 * shorter. Any other keeps its shape, and unless its units are physical gets a larger δ.
 */
export function widened(model: Model, plan: Plan): { scenario: Scenario; concession: string } {
  const { scenario, scales, initial, endTime } = model;
  const resolving = roundDown(PECLET * plan.width);
  const shortened = isEndless(model) && ROWS * resolving < 2 * plan.halfLength;
  const dx = shortened ? resolving : round((2 * plan.halfLength) / ROWS, 12);
  const lasts = shortened ? Math.min(roundDown((0.3 * ROWS * dx) / plan.speed), endTime) : endTime;
  const raised = !scales.units && dx > PECLET * plan.width;
  const fed = [scenario.flow, ...(scenario.flow?.changes ?? [])].some(
    (period) => period?.top?.type === "flux",
  );
  const uniform = initial.step && initial.step.top.S === initial.step.bottom.S;
  const times = [...new Set(scenario.times.map((t) => round((t * lasts) / endTime, 9)))];
  const fields = {
    plane: {
      width: round(COLUMNS * dx, 12),
      ...(!uniform && { interface: "cos(4*pi*y/width)", amplitude: round(4 * dx, 2) }),
      ...(fed && { noise: { inflow: 0.3 } }),
    },
    column: { ...scenario.column, halfLength: round((ROWS * dx) / 2, 12), dx, mesh: undefined },
    times: times.slice(-100),
    ...(raised && deltaFields(model, roundUp((scales.delta * dx) / (PECLET * plan.width)))),
  };
  const concession = shortened ? "The column is shorter, and ends sooner" : raised ? "δ is larger" : "";
  return { scenario: withFields(scenario, fields), concession };
}
