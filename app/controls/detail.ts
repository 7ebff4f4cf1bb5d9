import { nothing, type TemplateResult } from "lit";
import { type Detail, detailFields } from "../../kernels/analysis/studies/detail.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { round } from "../../kernels/numbers.ts";
import { showCount } from "../../kernels/text.ts";
import { detailsFor, followsMachine } from "../state/refiner.ts";
import type { Editor, Opener, Timed } from "../state/roles.ts";
import { controlOf } from "./fields.ts";
import { choiceInput } from "./inputs.ts";

const FOLLOW = "machine";
/** A mesh that follows the machine starts from one of at most this many cells, which shows at once. */
const FIRST_CELLS = 10_000;

function describeWait(milliseconds: number): string {
  const seconds = Math.max(milliseconds / 1000, 1);
  if (!Number.isFinite(seconds)) return "";
  const [unit, size] = seconds < 90 ? ["s", 1] : seconds < 5400 ? ["min", 60] : ["h", 3600];
  return `, ${round(seconds / size, seconds / size < 10 ? 1 : 2)} ${unit}`;
}

/** A plane's mesh, with about how long each choice takes on this machine. */
export function detailControl(lab: Editor & Opener & Timed): TemplateResult | typeof nothing {
  const { model, plan } = lab.analysis;
  if (!model.plane || !plan) return nothing;
  void lab.chooser.plane.timed();
  const all = detailsFor(lab, plan);
  const nameOf = ({ rows, columns }: Detail): string => `${showCount(rows)} × ${showCount(columns)}`;
  const resolving = all.find(({ resolves }) => resolves);
  const shown = all.find(({ rows }) => rows === plan.cells) as Detail;
  function choose(key: string): void {
    const first = all.findLast(({ rows, columns }) => rows * columns <= FIRST_CELLS) ?? all[0];
    const chosen = all.find((each) => nameOf(each) === key) ?? first;
    lab.edit(detailFields(plan as Plan, chosen), "column.detail");
    if (key === FOLLOW) lab.set({ followsMachine: true }, "column.detail");
  }
  const help = resolving
    ? `${nameOf(resolving)} cells resolve the fronts.`
    : "No mesh within the limits resolves the fronts.";
  return choiceInput({
    ...controlOf(lab, "column.detail", "Detail", `${help} Times are rough.`),
    value: followsMachine(lab) ? FOLLOW : nameOf(shown),
    options: {
      [FOLLOW]: "Follow the machine",
      ...Object.fromEntries(
        all.map((each) => [nameOf(each), nameOf(each) + describeWait(each.milliseconds)]),
      ),
    },
    onChange: choose,
  });
}
