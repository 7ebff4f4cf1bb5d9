import { type Costs, type Detail, detailFields, detailsOf } from "../../kernels/analysis/studies/detail.ts";
import { cached, recent } from "../../kernels/cache.ts";
import type { Plan } from "../../kernels/discretisation/plan.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { showCount } from "../../kernels/text.ts";
import { isUnresolved, TOO_COARSE } from "../../presentation/sentences/verdict.ts";
import { Connection } from "../../workers/connection.ts";
import { analyse, type Analysis } from "./analysis.ts";
import { DURATION_MS, Playback } from "./playback.ts";
import type { Reader, Scene, Timed } from "./roles.ts";
import { type Attempt, Runner } from "./runner.ts";

/** A run is live if it keeps up with the playhead. */
const LIVE_MS = DURATION_MS;
/** One that is the first to resolve the fronts is worth this many times as long. */
const FOR_RESOLVING = 1.5;

/** What a refiner uses of a lab. */
interface Refined extends Scene, Timed {
  readonly playback: Playback;
  showFiner(analysis: Analysis, runner: Runner): void;
}

/** One coarse run and its finer one. `coarse` is dropped once that is on show. */
interface Refinement {
  coarse: Attempt | null;
  fine?: Runner;
  /** Ends the wait for it. */
  stop?: () => void;
}

export const followsMachine = ({ step, session, scenario }: Reader): boolean =>
  Boolean(scenario.plane && (step ?? session).followsMachine);

/** The last run that ended, for each of the last few planes, whatever its mesh. */
const lastRuns = recent<Pick<Costs, "taken">>(8);

/** The meshes that the plane on show can have. */
export function detailsFor(lab: Reader & Timed, plan: Plan): Detail[] {
  const { model } = lab.analysis;
  const last = lastRuns(
    JSON.stringify({ ...model.scenario, column: [plan.halfLength, model.flow.ends] }),
    () => ({}),
  );
  const { status, steps } = lab.attempt ?? {};
  if (status === "done" && steps) last.taken = { dx: plan.dx, steps };
  return detailsOf(model, plan, {
    ...last,
    backend: lab.session.backend ?? "auto",
    throughput: lab.chooser.plane.throughput,
  });
}

/** The finest mesh that plays live, if that is finer than the analysis has. */
function finerScenario(lab: Refined): Scenario | undefined {
  const { model, plan } = lab.analysis;
  if (!plan) return undefined;
  const all = detailsFor(lab, plan);
  const resolving = all.find(({ resolves }) => resolves);
  const best = all.findLast(
    (each) => each.milliseconds <= LIVE_MS * (each === resolving ? FOR_RESOLVING : 1),
  );
  return best && best.rows > plan.cells ? withFields(model.scenario, detailFields(plan, best)) : undefined;
}

/**
 * Where a plane's mesh follows the machine, its own coarse run is shown at once. When that has ended a finer one starts,
 * in a worker of its own, and takes over at once if the run is being played, or else when it has caught up with the time on show.
 */
class Refiner {
  /** Settles when no finer run is on its way any more. */
  settled: Promise<void> = Promise.resolve();
  /** The plan of the one that is. */
  coming: Plan | null = null;
  private readonly connection = new Connection();
  private current: Refinement | undefined;

  constructor(private readonly lab: Refined) {}

  /** Starts on the run in hand, unless it has already. */
  follow(): void {
    const { lab, current } = this;
    if (current && (lab.runner === current.fine || (followsMachine(lab) && lab.attempt === current.coarse)))
      return;
    this.drop();
    if (followsMachine(lab)) this.settled = this.refine((this.current = { coarse: lab.attempt }));
  }

  close(): void {
    this.drop();
    this.connection.close();
  }

  private drop(): void {
    this.current?.fine?.release();
    this.current?.stop?.();
    this.current = undefined;
  }

  private async refine(current: Refinement): Promise<void> {
    const { lab } = this;
    await Promise.allSettled([lab.chooser.plane.timed(), lab.runner.outcome]);
    if (this.current !== current || lab.attempt?.status !== "done") return;
    const scenario = finerScenario(lab);
    if (scenario) await this.overtake(current, analyse(scenario, lab.session));
    if (this.current === current && !lab.step) void lab.runner.check();
  }

  private overtake(current: Refinement, analysis: Analysis): Promise<void> {
    const { lab } = this;
    return new Promise((resolve) => {
      const stop = (current.stop = (): void => {
        if (this.coming === analysis.plan) this.coming = null;
        resolve();
        lab.notify();
      });
      const fine: Runner = new Runner(this.connection, lab.chooser, () => {
        if (lab.runner === fine) return lab.notify();
        if (this.current !== current) return;
        const { status, t, latest } = fine.attempt as Attempt;
        if (status === "failed") fine.release();
        else if (!latest || (t < lab.t && !lab.playback.playing)) return;
        else {
          current.coarse = null;
          lab.showFiner(analysis, fine);
        }
        stop();
      });
      [current.fine, this.coming] = [fine, analysis.plan];
      fine.start(analysis, lab.session.backend ?? "auto");
      lab.notify();
    });
  }
}

export const refinerOf = cached((lab: Refined) => new Refiner(lab));

/** What the footer says of a mesh that follows the machine. */
export function describeDetail(lab: Refined): string {
  const { coming } = refinerOf(lab);
  if (coming) return `Refining to ${showCount(coming.cells)} × ${showCount(coming.columns)}… `;
  return followsMachine(lab) && isUnresolved(lab.analysis.plan)
    ? "Fronts are not resolved: raise Detail. "
    : "";
}

/** The warnings that it stands in for. */
export const inFooter = (lab: Reader): string[] =>
  followsMachine(lab) ? lab.analysis.warnings.filter((warning) => warning.startsWith(TOO_COARSE)) : [];
