import type { ReadLine } from "../../formats/data/account.ts";
import { ChoiceError } from "../../formats/data/choice.ts";
import { tablesIn } from "../../formats/data/open.ts";
import { blobSource, type Source } from "../../formats/data/source.ts";
import { experimentOf } from "../../formats/hydrus/experiment.ts";
import type { Project } from "../../formats/hydrus/project.ts";
import type { LogContext } from "../../formats/measurements/columns.ts";
import { logHeadersIn, openLog } from "../../formats/measurements/table.ts";
import type { Session } from "../../formats/session.ts";
import type { Best } from "../../kernels/analysis/calibration/calibrate.ts";
import type { Outcome } from "../../kernels/analysis/calibration/objective.ts";
import {
  checkProblem,
  fieldProblem,
  type Problem,
  underLaw,
} from "../../kernels/analysis/calibration/problem.ts";
import type { Series } from "../../kernels/analysis/measurements/series.ts";
import { cached } from "../../kernels/cache.ts";
import { columnOf } from "../../kernels/discretisation/plan.ts";
import { messageOf } from "../../kernels/errors.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { calibrateOnWorkers } from "../../workers/calibration.ts";
import { Connection } from "../../workers/connection.ts";
import { freeFields } from "../edits/freeFields.ts";
import { Answer } from "./answer.ts";
import { importsOf } from "./imports.ts";
import type { Lab } from "./lab.ts";
import { sourcesOf } from "./lots.ts";
import { alike } from "./session.ts";
import { Task } from "./task.ts";

type Measured = NonNullable<Session["measured"]>;
export type LogAnswers = Pick<LogContext, "columns" | "sheet" | "start">;

/** What was made of the readings. A file with a `problem` is left out. */
export interface Read {
  series: Series[];
  files: {
    name: string;
    read: ReadLine[];
    notes: string[];
    problem?: string;
    headers?: string[];
    sheets?: string[];
  }[];
  /** If they are a project's: its parameters, and those that it frees. */
  project?: { given: Project; offered: string[]; free: string[] };
}

async function sourcesIn({ lots, example }: Measured): Promise<Source[]> {
  const own = (await Promise.all(lots.map(sourcesOf))).flat();
  if (!example) return own;
  const { default: text } = await import("../../examples/probes-in-sand.csv?raw");
  return [blobSource("probes-in-sand.csv", new Blob([text])), ...own];
}

/** The user's readings against the run, and their fit. */
class Measuring {
  readonly fitting: Task<never>;
  /** While a fit goes on. */
  progress: { runs: number; best: Best | null } = { runs: 0, best: null };
  private last: { series: Series[]; result: Awaited<ReturnType<typeof calibrateOnWorkers>> } | undefined;
  private readonly reading: Answer<Read>;
  private readonly comparison: Answer<Outcome>;
  private readonly worker = new Connection();

  constructor(private readonly lab: Lab) {
    this.fitting = new Task(lab.notify);
    this.reading = new Answer(lab.notify);
    this.comparison = new Answer(lab.notify);
  }

  private get project(): Project | undefined {
    const { data, result } = importsOf(this.lab).current ?? {};
    return data?.kind === "hydrus" && result && data.texts["FIT.IN"] ? data : undefined;
  }

  /** Undefined while there are none, or they are being read. They depend on the scenario only through its units. */
  get readings(): Read | undefined {
    const { session, analysis } = this.lab;
    const { lots = [], example, answers } = session.measured ?? {};
    const project = lots.length > 0 || example ? undefined : this.project;
    if (lots.length === 0 && !example && !project) return undefined;
    const key = JSON.stringify([lots, example, answers, analysis.model.scales.units]);
    return this.reading.get([key, project], () =>
      project ? this.ofProject(project) : this.ofFiles(session.measured as Measured),
    );
  }

  /** The run's values for the readings. The last stand in while a slider moves. */
  get outcome(): Outcome | undefined {
    const { series } = this.readings ?? {};
    const { scenario } = this.lab.analysis.model;
    if (!series?.length || this.fitting.busy) return undefined;
    const ask = async (): Promise<Outcome> => {
      checkProblem(fieldProblem(scenario, series, []));
      return this.worker.call<Outcome>((remote) => remote.outcome(scenario, series));
    };
    return this.comparison.get(
      [series, scenario],
      () => ask().catch((error: unknown) => ({ error: messageOf(error) })),
      1,
    );
  }

  /** The last fit, for as long as its scenario and its readings are the ones on show. */
  get result(): Awaited<ReturnType<typeof calibrateOnWorkers>> | undefined {
    const { last } = this;
    return last &&
      last.series === this.readings?.series &&
      alike(last.result.fit.scenario, this.lab.session.scenario)
      ? last.result
      : undefined;
  }

  /** What can be ticked, with its label, and what is. */
  get choices(): { offered: [string, string][]; free: string[] } {
    const project = this.readings?.project;
    const offered =
      project?.offered.map((name): [string, string] => [name, name]) ?? freeFields(this.lab.scenario);
    const free = this.lab.session.measured?.free ?? project?.free ?? [];
    return { offered, free: free.filter((field) => offered.some(([own]) => own === field)) };
  }

  change(changes: Partial<Measured>): void {
    this.lab.set({ measured: { lots: [], answers: {}, ...this.lab.session.measured, ...changes } });
  }

  /** Ends on the best point, also if it is cancelled, unless the user has moved to another scenario meanwhile. */
  fit(laws: boolean): void {
    const { lab } = this;
    const [start, series] = [lab.session.scenario, this.readings?.series ?? []];
    const take = (scenario: Scenario | undefined): void => {
      const { data, depths, measured } = lab.session;
      if (scenario && lab.session.scenario === start) lab.open({ scenario, data, depths, measured });
      else if (scenario) lab.tell("The fit was not applied, because the scenario was edited while it ran.");
    };
    this.progress = { runs: 0, best: null };
    this.fitting.start("fit", async (listener, signal) => {
      signal.addEventListener(
        "abort",
        () => this.fitting.complete || this.fitting.error || take(this.progress.best?.scenario),
      );
      const result = await calibrateOnWorkers(
        this.problem(series),
        laws,
        ({ runs, share, best }) => {
          signal.throwIfAborted();
          this.progress = { runs, best: best ?? this.progress.best };
          listener(share, []);
        },
        signal,
      );
      this.last = { series, result };
      take(result.fit.scenario);
    });
  }

  private problem(series: Series[]): Problem {
    const { scenario } = this.lab;
    const [{ free }, project] = [this.choices, this.readings?.project];
    if (!project) return fieldProblem(scenario, series, free);
    const { without } = importsOf(this.lab).current?.answers ?? {};
    const { problem } = experimentOf(project.given, { without, free });
    const own = problem.scenarioAt(problem.parameters.map(({ start }) => start)).capillary.hysteresis;
    return own === scenario.capillary.hysteresis ? problem : underLaw(problem, scenario.capillary.hysteresis);
  }

  private async ofProject(given: Project): Promise<Read> {
    try {
      const { problem, offered, notes } = experimentOf(given, {
        without: importsOf(this.lab).current?.answers.without,
      });
      const free = problem.parameters.map(({ field }) => field);
      return {
        series: problem.series,
        files: [{ name: "FIT.IN", read: [], notes }],
        project: { given, offered, free },
      };
    } catch (error) {
      return { series: [], files: [{ name: "FIT.IN", read: [], notes: [], problem: messageOf(error) }] };
    }
  }

  private async ofFiles(measured: Measured): Promise<Read> {
    const { model } = this.lab.analysis;
    const all: Read = { series: [], files: [] };
    const refused = (name: string, error: unknown): Read["files"][number] => ({
      name,
      read: [],
      notes: [],
      problem: messageOf(error),
    });
    const sources = await sourcesIn(measured).catch(
      (error: unknown) => void all.files.push(refused("Your readings", error)),
    );
    for (const source of sources ?? []) {
      try {
        const { series, read, notes } = await openLog(source, {
          ...(measured.answers as LogAnswers),
          model,
          ...columnOf(model),
        });
        all.series.push(...series);
        all.files.push({ name: source.path, read, notes });
      } catch (error) {
        const sheets = await tablesIn(source).then(
          (tables) => [...tables.sheets.values()],
          () => [],
        );
        const choices =
          error instanceof ChoiceError
            ? { sheets: error.choices }
            : { headers: sheets.flatMap(logHeadersIn) };
        all.files.push({ ...refused(source.path, error), ...choices });
      }
    }
    return all;
  }
}

export const measuringOf = cached((lab: Lab) => new Measuring(lab));
