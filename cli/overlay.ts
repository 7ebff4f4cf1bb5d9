import { openProfile } from "../formats/results/open.ts";
import { distanceFromProfile, type Profile } from "../kernels/analysis/distance.ts";
import { buildModel } from "../kernels/model/build.ts";
import { withFields } from "../kernels/scenario/edit.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import type { Setup } from "../kernels/simulation/run.ts";
import type { Solution } from "../kernels/simulation/solution.ts";
import { runOnCpu } from "../kernels/simulation/start.ts";
import { includedSource, namedSource } from "./files.ts";
import { tellRead, withColumns, withFlags } from "./flags.ts";

/** A measured profile, which is compared with the run at its own time. */
export class Overlay {
  private solution: Solution | undefined;

  private constructor(
    private readonly file: string,
    readonly profile: Profile,
    private readonly setup: Omit<Setup, "problem">,
  ) {}

  static open(
    file: string,
    setup: Omit<Setup, "problem">,
    options: { sheet?: string; column?: string[] },
  ): Promise<Overlay> {
    return withFlags(async () => {
      const { sheet, columns } = withColumns(options);
      const reading = { sheet, columns, model: setup.model, halfLength: setup.plan.halfLength };
      const profile = await openProfile(namedSource(file), includedSource, reading);
      tellRead(profile);
      return new Overlay(file, profile, setup);
    });
  }

  see(solution: Solution): void {
    if (solution.t === (this.profile.t ?? this.setup.model.endTime)) this.solution = solution;
  }

  /** A time that the scenario does not list takes a run of its own. */
  async describe(): Promise<string> {
    const {
      file,
      profile,
      setup: { model, plan },
    } = this;
    const { t = model.endTime } = profile;
    const own = { times: t > 0 ? [t] : [0, model.endTime], "column.halfLength": plan.halfLength };
    const solution =
      this.solution ?? (await runOnCpu(buildModel(withFields(model.scenario, own))).finish())[0];
    const distance = distanceFromProfile(plan, solution, profile);
    if (distance === null) return `warning: ${file} lies outside the column.`;
    const { units } = model.scales;
    return `The run is ${withUnit(distance, units?.length)} from ${file}${profile.t === undefined ? "" : ` at t = ${withUnit(t, units?.time, 6)}`}.`;
  }
}
