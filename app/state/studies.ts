import { proxy } from "comlink";
import type { ChartName, Talk } from "../../formats/session.ts";
import type { DeltaRow, MeshRow } from "../../kernels/analysis/studies/convergence.ts";
import type { Timing } from "../../kernels/analysis/studies/speed.ts";
import type { SurveyResult } from "../../kernels/analysis/studies/survey.ts";
import type { ThawPoint } from "../../kernels/analysis/studies/thawing.ts";
import { cached } from "../../kernels/cache.ts";
import type { Model } from "../../kernels/model/model.ts";
import { withFields } from "../../kernels/scenario/edit.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import type { Patch } from "../../kernels/theory/regimes.ts";
import type { Verified } from "../../presentation/verification.ts";
import { Connection, withWorker } from "../../workers/connection.ts";
import type { Frame } from "../../workers/frame.ts";
import type { CrossCheck } from "../../workers/studyEndpoint.ts";
import { Answer } from "./answer.ts";
import { Task, Tasks } from "./task.ts";
import { surveySpeeds } from "./timing.ts";

/** Pins may follow a slider, so no worker is started for them until it rests this long. */
const PINS_SETTLE_MS = 120;
const DELTAS = [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6];

const scenarioKey = cached(({ scenario }: Model) => JSON.stringify(scenario));
const rockKey = ({ scenario: { flux, capillary, physical, flow } }: Model): string =>
  JSON.stringify([flux, capillary, physical && { ...physical, relaxation: 0 }, flow]);
const fluidsKey = (model: Model): string => `${rockKey(model)} ${model.scales.delta} ${model.scales.tau}`;

/** Work beyond the one run, each piece in a worker of its own. */
class Studies {
  readonly survey: Task<SurveyResult>;
  readonly thaw: Task<ThawPoint>;
  readonly timing: Task<Timing>;
  readonly crossCheck: Task<CrossCheck>;
  readonly check: Task<Verified>;
  private readonly deltas: Tasks<DeltaRow>;
  private readonly meshes: Tasks<MeshRow>;
  private readonly pinned: Tasks<Frame>;
  private readonly map: Answer<Patch[]>;
  private readonly mapWorker = new Connection();

  constructor(notify: () => void) {
    this.deltas = new Tasks(notify);
    this.meshes = new Tasks(notify);
    this.survey = new Task(notify);
    this.thaw = new Task(notify);
    this.timing = new Task(notify);
    this.crossCheck = new Task(notify);
    this.check = new Task(notify);
    this.pinned = new Tasks(notify);
    this.map = new Answer(notify);
  }

  delta(model: Model): Task<DeltaRow> {
    return this.deltas.for(scenarioKey(model));
  }

  mesh(model: Model): Task<MeshRow> {
    return this.meshes.for(scenarioKey(model));
  }

  /** Drops work that belongs to another scenario, unless a talk will want it, and runs any pins that are new. */
  follow(model: Model, pins: Scenario[], onStage: Talk | undefined): void {
    for (const tasks of onStage ? [] : [this.deltas, this.meshes]) tasks.dropUnfinished(scenarioKey(model));
    this.crossCheck.keepOnlyFor(scenarioKey(model));
    this.check.keepOnlyFor(scenarioKey(model));
    this.survey.keepOnlyFor(fluidsKey(model));
    this.thaw.keepOnlyFor(rockKey(model));
    const wanted = [pins, ...(onStage?.steps.map((step) => step.pins) ?? [])];
    this.pinned.dropUnfinished(...wanted.map((each) => JSON.stringify(each)));
    this.pins(pins);
  }

  /** The last frames of some pinned runs, which are started if they are new. */
  pins(pins: Scenario[]): Task<Frame> {
    const key = JSON.stringify(pins);
    const task = this.pinned.for(key);
    if (task.started || pins.length === 0) return task;
    task.start(key, async (listener, signal) => {
      await new Promise((resume) => setTimeout(resume, PINS_SETTLE_MS));
      signal.throwIfAborted();
      await withWorker(signal, async (worker) => {
        for (const [n, pin] of pins.entries())
          listener((n + 1) / pins.length, [await worker.call((remote) => remote.lastFrame(pin))]);
      });
    });
    return task;
  }

  regimes(model: Model): Patch[] | undefined {
    return this.map.get([model.rock], () => this.mapWorker.call((remote) => remote.regimes(model.scenario)));
  }

  startDelta(model: Model): void {
    const scenario = withFields(model.scenario, { "column.mesh": model.plane ? undefined : "adaptive" });
    this.delta(model).start(scenarioKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.deltaStudy(scenario, DELTAS, proxy(listener))),
      ),
    );
  }

  startMesh(model: Model): void {
    this.mesh(model).start(scenarioKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.meshStudy(model.scenario, proxy(listener))),
      ),
    );
  }

  startSurvey(model: Model, study: Parameters<Task<SurveyResult>["start"]>[1]): void {
    this.survey.start(fluidsKey(model), study);
  }

  startThaw(model: Model): void {
    this.thaw.start(rockKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.thawStudy(model.scenario, proxy(listener))),
      ),
    );
  }

  startCrossCheck(model: Model, fine: Scenario): void {
    this.crossCheck.start(scenarioKey(model), (listener, signal) =>
      withWorker(signal, (worker) =>
        worker.call((remote) => remote.crossCheck(model.scenario, fine, proxy(listener))),
      ),
    );
  }

  /** The timings take the whole machine, so they run only while they are on show. */
  timeWhile(shown: boolean): void {
    if (shown && !this.timing.started) this.startTiming();
    if (!shown && this.timing.busy) this.timing.keepOnlyFor("");
  }

  startTiming(): void {
    this.timing.start("timing", surveySpeeds);
  }

  close(): void {
    for (const tasks of [this.deltas, this.meshes, this.pinned]) tasks.dropUnfinished();
    for (const task of [this.survey, this.thaw, this.timing, this.crossCheck, this.check])
      task.keepOnlyFor("");
    this.mapWorker.close();
  }
}

export const studiesOf = cached(({ notify }: { notify: () => void }) => new Studies(notify));

/** No chart waits for a button: each starts the study that it shows. Settles when those have. */
export function startStudiesFor(
  lab: { notify: () => void },
  model: Model,
  charts: readonly string[],
): Promise<unknown> {
  const studies = studiesOf(lab);
  const wants = (name: ChartName): boolean => charts.includes(name);
  if (wants("delta") && !studies.delta(model).started) studies.startDelta(model);
  if (wants("mesh") && !studies.mesh(model).started) studies.startMesh(model);
  return Promise.all([
    wants("delta") && studies.delta(model).finished,
    wants("mesh") && studies.mesh(model).finished,
  ]);
}
