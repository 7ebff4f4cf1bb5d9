import { html, nothing, type TemplateResult } from "lit";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { showCount } from "../../kernels/text.ts";
import { tryTo } from "../state/actions.ts";
import type { Editor, Opener } from "../state/roles.ts";
import { controlOf, decadesAround, numberField } from "./fields.ts";
import { choiceInput, numberInput } from "./inputs.ts";
import { checkWithin, POSITIVE } from "./reasons.ts";

export function columnControls(lab: Editor & Opener): TemplateResult {
  const { model, plan, reach } = lab.analysis;
  const { halfLength = reach, dx = 1, cells = 0, columns = 1 } = plan ?? {};
  const inUnit = (unit?: string): string => (unit ? `, in ${unit}` : "");
  const { units } = model.scales;
  return html`
    ${numberInput({
      ...controlOf(lab, "times", "t", `When the run ends${inUnit(units?.time)}.`),
      value: lab.scenario.times.at(-1),
      range: decadesAround(model.endTime),
      scale: "log",
      onChange(end = 0) {
        checkWithin("times", end, POSITIVE);
        lab.change({ times: model.scenario.times.map((t) => round((t * end) / model.endTime, 9)) }, "times");
      },
    })}
    ${choiceInput({
      ...controlOf(lab, "column.ends", "Ends", "Closed ends let nothing through."),
      value: lab.scenario.column?.ends ?? "open",
      options: { open: "Open", closed: "Closed" },
      onChange: (ends) => lab.edit({ "column.ends": ends }, "column.ends"),
    })}
    ${numberField(lab, "column.halfLength", "H", `Half the column's length${inUnit(units?.length)}; chosen if empty.`, { range: decadesAround(halfLength), scale: "log", automatic: halfLength })}
    ${choiceInput({
      ...controlOf(lab, "column.mesh", "Mesh", "Automatic is uniform if dx is given."),
      value: lab.scenario.column?.mesh ?? "auto",
      options: { auto: "Automatic", uniform: "Uniform", adaptive: "Adaptive" },
      onChange: (mesh) => lab.edit({ "column.mesh": mesh === "auto" ? undefined : mesh }, "column.mesh"),
    })}
    ${numberField(lab, "column.dx", "dx", `${plan?.mesh === "adaptive" ? "Spacing of the output" : "Cell size"}; chosen if empty. ${showCount(cells * columns)} cells.`, { range: decadesAround(dx), scale: "log", automatic: dx })}
    ${plan?.mesh === "adaptive" ? numberField(lab, "column.refinement", "Detail", "How many times finer than usual the cells and steps are.", { range: [0.25, LIMITS.refinement], scale: "log", automatic: 1 }) : nothing}
    ${choiceInput({
      ...controlOf(lab, "backend", "Kernel", "Automatic takes whichever has proved the quicker."),
      value: lab.session.backend ?? "auto",
      options: { auto: "Automatic", cpu: "CPU, 64-bit", gpu: "GPU, 32-bit" },
      onChange: (backend) => tryTo(lab, "change the kernel", () => lab.set({ backend })),
    })}
  `;
}
