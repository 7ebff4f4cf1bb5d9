import { proxy } from "comlink";
import type { BackendRequest } from "../../kernels/gpu/choose.ts";
import type { Model } from "../../kernels/model/model.ts";
import type { Scenario } from "../../kernels/model/scenario.ts";
import { round } from "../../kernels/numbers.ts";
import type { DeltaRow, MeshRow } from "../../kernels/studies/convergence.ts";
import { surveyScenario, type SurveyResult } from "../../kernels/studies/survey.ts";
import type { Patch } from "../../kernels/theory/regimes.ts";
import { Connection, withWorker } from "../../workers/connection.ts";
import type { Frame } from "../../workers/frame.ts";
import type { Timing } from "../../workers/studyEndpoint.ts";
import { survey } from "../../workers/survey.ts";
import { Answer } from "./answer.ts";
import { Task } from "./task.ts";

const DELTA_FACTORS = [4, 2, 1, 0.5, 0.25];

const scenarioKey = ({ scenario }: Model): string => JSON.stringify(scenario);
const fluidsKey = ({ scenario }: Model): string =>
  JSON.stringify([scenario.flux, scenario.capillary, scenario.physical, scenario.delta, scenario.tau]);

/** Work beyond the one run, each piece in a worker of its own. */
export class Studies {
  readonly delta: Task<DeltaRow>;
  readonly mesh: Task<MeshRow>;
  readonly survey: Task<SurveyResult>;
  readonly timing: Task<Timing>;
  readonly pins: Task<Frame>;
  private readonly map: Answer<Patch[]>;
  private readonly mapWorker = new Connection();

  constructor(notify: () => void) {
    this.delta = new Task(notify);
    this.mesh = new Task(notify);
    this.survey = new Task(notify);
    this.timing = new Task(notify);
    this.pins = new Task(notify);
    this.map = new Answer(notify);
  }

  /** Drops results that belong to another scenario, and runs any pins that are new. */
  follow(model: Model, pins: Scenario[]): void {
    this.delta.keepOnlyFor(scenarioKey(model));
    this.mesh.keepOnlyFor(scenarioKey(model));
    this.survey.keepOnlyFor(fluidsKey(model));
    this.pins.keepOnlyFor(JSON.stringify(pins));
    if (this.pins.started || pins.length === 0) return;
    this.pins.start(JSON.stringify(pins), (listener, signal) =>
      withWorker(signal, async (worker) => {
        for (const [n, pin] of pins.entries())
          listener((n + 1) / pins.length, [await worker.call((remote) => remote.lastFrame(pin))]);
      }),
    );
  }

  regimes(model: Model): Patch[] | undefined {
    return this.map.get([model.fluids], () =>
      this.mapWorker.call((remote) => remote.regimes(model.scenario)),
    );
  }

  startDelta(model: Model): void {
    const deltas = DELTA_FACTORS.map((factor) => round(factor * model.scales.delta, 12));
    this.delta.start(scenarioKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.deltaStudy(model.scenario, deltas, proxy(listener))),
      ),
    );
  }

  startMesh(model: Model): void {
    this.mesh.start(scenarioKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.meshStudy(model.scenario, proxy(listener))),
      ),
    );
  }

  startSurvey(model: Model, backend: BackendRequest): void {
    this.survey.start(fluidsKey(model), (listener, signal) =>
      survey(surveyScenario(model.scenario), backend, listener, signal),
    );
  }

  /** Both kernels on each scenario in turn. Without a GPU, the CPU's rows still stand. */
  startTiming(scenarios: Scenario[]): void {
    const jobs = (["cpu", "gpu"] as const).flatMap((backend) =>
      scenarios.map((scenario) => ({ backend, scenario })),
    );
    this.timing.start("timing", (listener, signal) =>
      withWorker(signal, async (worker) => {
        for (const [n, { backend, scenario }] of jobs.entries()) {
          const overall = (share: number, rows: Timing[]): void => listener((n + share) / jobs.length, rows);
          await worker.call((remote) => remote.time(scenario, backend, proxy(overall)));
        }
      }),
    );
  }

  close(): void {
    for (const task of [this.delta, this.mesh, this.survey, this.timing, this.pins]) task.keepOnlyFor("");
    this.mapWorker.close();
  }
}
