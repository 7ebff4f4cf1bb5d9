import { writeFileSync } from "node:fs";
import { dots, line } from "../../formats/figure/figure.ts";
import { figureToSvg } from "../../formats/figure/svg.ts";
import { halfOf } from "../../kernels/analysis/measurements/halves.ts";
import { linspace } from "../../kernels/numbers.ts";
import { LAW_NAMES, LAWS } from "../../kernels/physics/hysteresis/index.ts";
import { wavy } from "../planes.ts";
import { under } from "../scenarios.ts";
import { simulateOnCpu } from "../support.ts";
import { figure, heading } from "./report.ts";

const HYSTERETIC = LAW_NAMES.filter((law) => law !== "none");
/** The top has thawed once it has lost this much more than under a flat interface. */
const THAWED = 0.01;

async function lostAt(amplitude, dx, law, width) {
  const { setup, last } = await simulateOnCpu(wavy(amplitude, dx, { ...under(law), "plane.width": width }));
  return halfOf(setup, last.plane).lost;
}

/** By bisection, to ± 0.016. */
async function threshold(...setting) {
  const flat = await lostAt(0, ...setting);
  let [low, high] = [0, 2];
  for (let halving = 0; halving < 6; halving++) {
    const middle = (low + high) / 2;
    if ((await lostAt(middle, ...setting)) - flat > THAWED) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

export async function thaw() {
  heading("The height of waves, over δ, at which the top half thaws");
  const amplitudes = linspace(0, 1.5, 12);
  const marks = [];
  for (const [n, law] of HYSTERETIC.entries()) {
    for (const width of [4, 8, 16])
      for (const dx of law === "play" && width < 16 ? [1 / 4, 1 / 8, 1 / 16] : [1 / 4, 1 / 8])
        figure(`${law}, width ${width}, dx = ${dx}`, await threshold(dx, law, width));
    const lost = [];
    for (const amplitude of amplitudes) lost.push(await lostAt(amplitude, 1 / 8, law, 8));
    marks.push(
      line(n === 0 ? "run" : `pin${(n - 1) % 4}`, amplitudes, lost, LAWS[law].title),
      dots("mismatch", amplitudes, lost),
    );
  }
  const drawn = figureToSvg(
    {
      title: "Where the top half thaws",
      caption:
        "What the top half has lost by t = 30 δ, on a width of 8 δ and cells of δ/8. Below 0 it has gained.",
      x: { label: "height of the waves over δ", range: [0, 1.5] },
      y: { label: "lost volume over width, in δ", range: [-0.5, 1] },
      marks,
    },
    { provenance: "" },
  );
  writeFileSync("docs/thaw.svg", drawn.svg);
}
