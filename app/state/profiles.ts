import { blobSource } from "../../formats/data/source.ts";
import { openProfile } from "../../formats/results/open.ts";
import { columnOf } from "../../kernels/discretisation/plan.ts";
import { clamp } from "../../kernels/numbers.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Opener } from "./roles.ts";

/** A start brings its own column, so its x is taken as it stands. An overlay brings the lab to its own time. */
export async function useProfile(lab: Opener, file: File, use: "overlay" | "initial"): Promise<void> {
  const { model } = lab.analysis;
  const { scenario } = model;
  const unbounded = use === "initial" && !scenario.flow;
  const halfLength = unbounded ? Infinity : columnOf(model).halfLength;
  const { t, x, S, read, notes } = await openProfile(blobSource(file.name, file), () => null, {
    model,
    halfLength,
  });
  const overlay = { name: file.name.slice(0, 200), x, S };
  const { data, narrow } = lab.session;
  if (use === "initial") {
    const initial = { profile: { type: "table", x, S: S.map((value) => clamp(value, 0, 1)) } };
    lab.open({
      scenario: withFields(scenario, { initial, "column.halfLength": undefined, "column.dx": undefined }),
      data,
      narrow,
    });
  } else if (t === undefined) lab.set({ overlay });
  else {
    const times = [...new Set([...scenario.times, t])].sort((a, b) => a - b);
    lab.open({
      scenario: withFields(scenario, { times }),
      data,
      narrow,
      overlay: { ...overlay, t },
      time: t,
    });
  }
  const account = read.map(({ source, meaning }) => `${source} as ${meaning}`).join("; ");
  lab.tell([`Read ${account}.`, ...notes].join(" "));
}
