import { columnOf } from "../../discretisation/plan.ts";
import { InputError } from "../../errors.ts";
import { buildModel } from "../../model/build.ts";
import { refusePlane } from "../../model/model.ts";
import { extent, round } from "../../numbers.ts";
import type { LawName } from "../../physics/hysteresis/index.ts";
import { LAWS } from "../../physics/hysteresis/index.ts";
import { getField, withFields } from "../../scenario/edit.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { withUnit } from "../../scenario/scales.ts";
import type { CapillarySpec, Scenario } from "../../scenario/schema.ts";
import { blocksOf, lawFields } from "../../simulation/variants/law.ts";
import { showCount } from "../../text.ts";
import { checkDepths } from "../measurements/sensors.ts";
import type { Series } from "../measurements/series.ts";
import { fieldParameter, type Parameter, readFree, withValues } from "./parameters.ts";

/** What is known of the parameters without a run: a point of a curve, or a prior. */
export interface Known {
  value: number;
  weight: number;
  predict(values: number[]): number;
}

export interface Problem {
  parameters: Parameter[];
  scenarioAt(values: number[]): Scenario;
  series: Series[];
  /** Of each reading. Left out, each quantity is weighted by the inverse of its own mean square misfit. */
  weights?: number[][];
  known?: Known[];
  /** Values that are likely to be good, to be tried beside the start. */
  hint?: number[];
  /** The share of the misfit that the run's own error must be under, if the usual one is too much. */
  errorShare?: number;
}

export const startOf = ({ parameters }: Problem): number[] => parameters.map(({ start }) => start);

/** `free` has a text for each parameter, as `readFree` takes it. */
export function fieldProblem(scenario: Scenario, series: Series[], free: readonly string[]): Problem {
  const parameters = free.map((text) => readFree(text, (field) => fieldParameter(scenario, field)));
  return { parameters, series, scenarioAt: (values) => withValues(scenario, parameters, values) };
}

/** The problem with these fields of its scenario free too. */
export function withFree(problem: Problem, more: Parameter[]): Problem {
  const count = problem.parameters.length;
  return {
    ...problem,
    parameters: [...problem.parameters, ...more],
    scenarioAt: (values) => withValues(problem.scenarioAt(values.slice(0, count)), more, values.slice(count)),
  };
}

/** Throws unless the readings lie within the column and the run, and are enough for the parameters. */
export function checkProblem(problem: Problem): void {
  const { parameters, series, known = [] } = problem;
  const model = buildModel(problem.scenarioAt(startOf(problem)));
  refusePlane(model, "a calibration");
  const count = series.reduce((sum, { t }) => sum + t.length, 0);
  if (count === 0) throw new InputError("data", "have no reading");
  if (count > LIMITS.readings)
    throw new InputError("data", `have more than the limit of ${showCount(LIMITS.readings)} readings`);
  for (const { name, quantity, t, depths } of series) {
    const outside = extent(t).find((time) => !(time >= 0 && time <= model.endTime * (1 + 1e-12)));
    const [at, end] = [outside ?? 0, model.endTime].map((time) =>
      withUnit(time, model.scales.units?.time, 6),
    );
    if (outside !== undefined)
      throw new InputError(name, `has a reading at t = ${at}, outside the run, which goes from 0 to ${end}`);
    if (depths) checkDepths(model, columnOf(model).halfLength, extent(depths), name);
    if (quantity === "theta" && !model.scales.units)
      throw new InputError(
        name,
        "holds water contents, but the scenario has no physical block to give a porosity",
      );
  }
  const paths = parameters.flatMap(({ field }) => field.split("+"));
  const twice = paths.find((path, n) => paths.indexOf(path) < n);
  if (twice) throw new InputError("free", `names ${twice} twice`);
  if (parameters.length > LIMITS.freeParameters)
    throw new InputError("free", `has more than the limit of ${LIMITS.freeParameters} parameters`);
  if (parameters.length >= count + known.length)
    throw new InputError(
      "free",
      `has ${parameters.length} parameters, which needs more than the ${count + known.length} readings`,
    );
}

/** Whether a parameter changes this part of the scenario. */
function moves(problem: Problem, n: number, part: (scenario: Scenario) => unknown): boolean {
  const [start, { scale }] = [startOf(problem), problem.parameters[n]];
  const [before, after] = [start, start.with(n, scale.from(scale.to(start[n]) + 0.01))].map((values) =>
    JSON.stringify(part(problem.scenarioAt(values))),
  );
  return before !== after;
}

/** Without hysteresis each rock keeps one curve: the drying one, if that is fitted. */
function withOneCurve(problem: Problem): Problem {
  const start = problem.scenarioAt(startOf(problem));
  const blocks = blocksOf(start, "capillary").filter(
    (path) => (getField(start, path) as CapillarySpec).hysteresis !== "none",
  );
  const isFitted = (path: string): boolean =>
    problem.parameters.some((_, n) => moves(problem, n, (own) => getField(own, path)));
  const drying = blocks.filter(
    (path) =>
      getField(start, `${path}.drainage.type`) !== "scaled" &&
      (isFitted(`${path}.drainage`) || !isFitted(`${path}.imbibition`)),
  );
  const plain: Problem = {
    ...problem,
    scenarioAt(values) {
      const scenario = problem.scenarioAt(values);
      const fields = blocks.map((path) => {
        const { imbibition, drainage, tauFactor } = getField(scenario, path) as CapillarySpec;
        const curve = drying.includes(path) || imbibition.type === "scaled" ? drainage : imbibition;
        return [path, { hysteresis: "none", imbibition: curve, tauFactor }];
      });
      return withFields(scenario, Object.fromEntries(fields));
    },
  };
  // The other curve's parameters now do nothing, and must not count against this law.
  const used = problem.parameters.flatMap((_, n) => (moves(plain, n, (own) => own) ? n : []));
  const all = (values: number[]): number[] =>
    startOf(problem).map((value, n) => (used.includes(n) ? values[used.indexOf(n)] : value));
  return {
    ...problem,
    parameters: used.map((n) => problem.parameters[n]),
    scenarioAt: (values) => plain.scenarioAt(all(values)),
    known: problem.known?.map((own) => ({ ...own, predict: (values) => own.predict(all(values)) })),
  };
}

/** In pressures at S = 0.5: a scanning line this steep is all but vertical. */
const STEEP = 30;

/** The problem with its start on the other main curve, if it names one. */
export function fromOtherCurve(problem: Problem): Problem | null {
  const { curve } = problem.scenarioAt(startOf(problem)).initial;
  const other = { "initial.curve": curve === "drainage" ? "imbibition" : "drainage" };
  return curve ? { ...problem, scenarioAt: (values) => withFields(problem.scenarioAt(values), other) } : null;
}

/** The problem under another law. The law's own parameters are fitted too, and so is the ratio of a curve that had no part before. */
export function underLaw(problem: Problem, law: LawName): Problem {
  if (law === "none") return withOneCurve(problem);
  const before = problem.scenarioAt(startOf(problem));
  const fields = lawFields(before, law);
  // A parameter that is a pressure has its usual value for curves of the paper's size, so it starts from this soil's instead.
  const { rock, scales } = buildModel(before);
  for (const path of Object.keys(fields))
    if (LAWS[law].parameters[path.split(".").at(-1) ?? ""]?.pressure)
      fields[path] = round(STEEP * (Math.abs(rock.capillary.imbibition(0.5)) / scales.pressure || 1), 3);
  const changed = {
    ...problem,
    scenarioAt: (values: number[]) => withFields(problem.scenarioAt(values), fields),
  };
  const start = changed.scenarioAt(startOf(problem));
  const unused = before.capillary.hysteresis === "none" && start.capillary.drainage?.type === "scaled";
  const keys = [...Object.keys(LAWS[law].parameters), ...(unused ? ["drainage.ratio"] : [])];
  const free = problem.parameters.flatMap(({ field }) => field.split("+"));
  const more = keys
    .map((key) =>
      blocksOf(start, "capillary")
        .map((block) => `${block}.${key}`)
        .filter((path) => getField(start, path) !== undefined),
    )
    .filter((paths) => !paths.some((path) => free.includes(path)));
  return withFree(
    changed,
    more.map((paths) => fieldParameter(start, paths.join("+"))),
  );
}
