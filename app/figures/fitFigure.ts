import type { Imported } from "../../formats/data/options.ts";
import { dots, labelled, line, padded, type Figure } from "../../formats/figure/figure.ts";
import { logRange } from "../../formats/figure/ticks.ts";
import { extent, linspace } from "../../kernels/numbers.ts";
import { waterContent, type Branch, type RetentionFit } from "../../kernels/physics/retention/fitted.ts";
import { CURVES } from "../../kernels/physics/retention/index.ts";
import { show, showWithError } from "../../kernels/text.ts";

function describe(fit: RetentionFit, branches: Branch[]): string {
  const errors = fit.standardErrors;
  const parameter = (symbol: string, value?: number, error?: number): string[] =>
    value === undefined ? [] : [`${symbol} = ${showWithError(value, error, 4)}`];
  const shapes = branches.map((name) => {
    const parameters = (["alpha", "n", "thetaS"] as const).flatMap((key) =>
      parameter(
        { alpha: "α", n: CURVES[fit.model].fit.symbol, thetaS: "θ_s" }[key],
        fit[name]?.[key],
        errors?.[name]?.[key],
      ),
    );
    return `${name === "drainage" ? "Drying" : "Wetting"}: ${parameters.join(", ")}.`;
  });
  const contents = [
    ...parameter("θ_r", fit.thetaR, errors?.thetaR),
    ...parameter("θ_s", fit.thetaS, errors?.thetaS),
  ];
  const quality = ` Root-mean-square error ${show(fit.rmse, 2)}${errors ? "; ± is one standard error" : ""}.`;
  return `${contents.join(", ")}. ${shapes.join(" ")}${fit.rmse > 0 ? quality : ""}`;
}

export function fitFigure({
  points: given,
  fit,
  unit,
  saturation,
}: NonNullable<Imported["retention"]>): Figure {
  const { offset = 0 } = fit;
  const points = given.map((point) => ({ ...point, suction: point.suction + offset }));
  const listed = [0.03, 300].map((share) => share / (fit.drainage?.alpha ?? 1));
  const range = logRange(points.length > 0 ? points.map(({ suction }) => suction) : listed);
  const suctions = linspace(Math.log(range[0]), Math.log(range[1]), 300).map(Math.exp);
  const branches = (["drainage", "imbibition"] as const).filter((name) => fit[name]);
  return {
    title: points.length > 0 ? "Measured points over their fit" : "The listed curve",
    caption: describe(fit, branches),
    x: {
      label: labelled(
        offset ? `capillary pressure + ${show(offset, 4)}` : "suction",
        unit.replace("H2O", " H₂O"),
      ),
      range,
      log: true,
    },
    y: {
      label: saturation ? "saturation" : "water content θ",
      range: padded(extent([0, fit.thetaS, ...points.map(({ theta }) => theta)]), 0.04),
    },
    marks: branches.flatMap((name) => {
      const own = points.filter(({ branch }) => branch === name);
      return [
        line(
          name,
          suctions,
          suctions.map((at) => waterContent(fit.model, fit, name, at)),
          name === "drainage" ? "drying" : "wetting",
        ),
        dots(
          `${name}Data`,
          own.map(({ suction }) => Math.max(suction, range[0])),
          own.map(({ theta }) => theta),
        ),
      ];
    }),
  };
}
