import type { TalkStep } from "../../formats/session.ts";
import { cached } from "../../kernels/cache.ts";
import { InputError } from "../../kernels/errors.ts";
import { Connection } from "../../workers/connection.ts";
import { analyse, type Analysis } from "./analysis.ts";
import type { Lab } from "./lab.ts";
import { observerOf } from "./observer.ts";
import { Runner } from "./runner.ts";
import { startStudiesFor, studiesOf } from "./studies.ts";

/** Runs are kept for this many steps round the one on show. A larger mesh than this is only for its neighbours. */
const MOST_STEPS = 14;
const MOST_CELLS = 50_000;

const keyOf = cached(({ model }: Analysis) => JSON.stringify(model.scenario));

/** Computes the steps of a talk ahead, nearest first and in a worker of its own, so that each appears at once. */
class Rehearsal {
  private readonly connection = new Connection();
  private readonly runners = new Map<string, Runner>();
  private readonly prepared = new Set<TalkStep>();
  private working = false;
  /** Studies are long, and have workers of their own. So they queue apart from the runs. */
  private studying = Promise.resolve();
  /** A step that is refused is only skipped here: showing it says why. */
  private readonly analysed = cached(({ scenario }: TalkStep): Analysis | null => {
    try {
      return analyse(scenario, { backend: this.lab.session.backend });
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  });

  constructor(private readonly lab: Lab) {}

  /** The run of the step on show, unless its speaker has changed it. */
  runnerFor(analysis: Analysis): Runner | undefined {
    const own = this.lab.step && this.analysed(this.lab.step);
    return own && keyOf(own) === keyOf(analysis) ? this.started(own) : undefined;
  }

  async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    for (let next; this.lab.rehearsal === this && (next = this.next());) {
      const analysis = this.analysed(next) as Analysis;
      this.prepared.add(next);
      const attempt = await this.started(analysis).outcome?.catch(() => undefined);
      if (!attempt || this.lab.rehearsal !== this) continue;
      await observerOf(this.lab).measure(attempt);
      if (next.charts.includes("map")) studiesOf(this.lab).regimes(analysis.model);
      const { charts, pins = [] } = next;
      this.studying = this.studying.then(async () => {
        if (this.lab.rehearsal === this) await studiesOf(this.lab).pins(pins).finished;
        if (this.lab.rehearsal === this) await startStudiesFor(this.lab, analysis.model, charts);
      });
    }
    this.working = false;
  }

  close(): void {
    this.lab.rehearsal = undefined;
    for (const runner of this.runners.values()) runner.cancel();
    this.connection.close();
  }

  /** The nearest step that is not ready. Runs that are no longer near are let go. */
  private next(): TalkStep | undefined {
    const { talk, index = 0 } = this.lab.programme;
    const ahead = (n: number): number => n - index;
    // A talk mostly goes forward, and the step on show has a run already.
    const remoteness = (n: number): number => (ahead(n) > 0 ? ahead(n) : 2.5 - 2 * ahead(n));
    const near = [...talk.steps.keys()]
      .sort((a, b) => remoteness(a) - remoteness(b))
      .slice(0, MOST_STEPS)
      .filter((n) => {
        const plan = this.analysed(talk.steps[n])?.plan;
        return plan && (Math.abs(ahead(n)) <= 1 || plan.cells * plan.columns <= MOST_CELLS);
      })
      .map((n) => talk.steps[n]);
    for (const step of this.prepared) if (!near.includes(step)) this.prepared.delete(step);
    const wanted = new Set(near.map((step) => keyOf(this.analysed(step) as Analysis)));
    for (const [key, runner] of this.runners) {
      if (wanted.has(key) || runner === this.lab.runner) continue;
      runner.release();
      this.runners.delete(key);
    }
    return near.find((step) => !this.prepared.has(step));
  }

  private started(analysis: Analysis): Runner {
    const { lab } = this;
    const runner: Runner =
      this.runners.get(keyOf(analysis)) ??
      new Runner(this.connection, lab.chooser, () => lab.runner === runner && lab.notify());
    this.runners.set(keyOf(analysis), runner);
    const status = runner.attempt?.status ?? "cancelled";
    if (status === "cancelled" || status === "failed") runner.start(analysis, lab.session.backend ?? "auto");
    return runner;
  }
}

/** Starts or carries on the rehearsal of the talk that is on. */
export function rehearse(lab: Lab): void {
  void ((lab.rehearsal ??= new Rehearsal(lab)) as Rehearsal).work();
}
