import { isEndless } from "../../kernels/model/model.ts";
import { forecastOf } from "../../kernels/theory/evolution.ts";
import { movingShocksAt } from "../../kernels/theory/shocksAt.ts";
import { hasPlateau } from "../../kernels/theory/tracking/column.ts";
import { stateBehind } from "../../kernels/theory/travellingWave/orbit.ts";
import { dots, line, type Mark } from "./figure.ts";
import { evolutionLine, type Solved } from "./profile.ts";

/** Whether a chart would show that the model's limit is not the paper's. */
function partsFromPaper({ model, theory, forecast }: Pick<Solved, "model" | "theory" | "forecast">): boolean {
  if (!theory.observed) return false;
  if (theory.observed.layer?.shifts) return true;
  return isEndless(model) ? theory.fronts.some(({ shock }) => shock.plateau) : hasPlateau(forecast.tracked());
}

/** What goes with the observed limit: the paper's where that is another, and a mark for each tip, which has no width. */
export function relaxationMarks(solved: Solved, t: number): Mark[] {
  const { model, plan, theory, forecast, reach } = solved;
  if (!theory.observed || (model.tau === 0 && !theory.observed.layer)) return [];
  const tipped = movingShocksAt(model, forecast, t).filter(({ shock }) => shock.tip !== undefined);
  const tips = tipped.map(({ shock }) => shock.tip ?? NaN);
  const paper = partsFromPaper(solved) && forecastOf(theory.observed.paper, plan ?? { halfLength: reach });
  return [
    ...(paper ? evolutionLine(paper.limit, t, "paper", "paper's limit") : []),
    ...tipped.map(({ x, shock }, n) => line("tipStem", [x, x], [stateBehind(shock), tips[n]])),
    ...(tips.length > 0
      ? [
          dots(
            "tip",
            tipped.map(({ x }) => x),
            tips,
            "predicted tip",
          ),
        ]
      : []),
  ];
}
