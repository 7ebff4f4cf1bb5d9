import { type Progress, solve, within } from "../kernels/analysis/accuracy/completedRun.ts";
import { observeSlowly } from "../kernels/analysis/observe.ts";
import { distanceOver, junctionsOf, meansOver, outlineOf } from "../kernels/analysis/verification/cells.ts";
import { joinedInTime, placed } from "../kernels/analysis/verification/placement.ts";
import {
  meansAt,
  type Outlines,
  outlinesOf,
  plainRunOf,
  referenceFor,
  seriesGaps,
  unlessItFails,
} from "../kernels/analysis/verification/reference.ts";
import type {
  CellProfile,
  Comparison,
  Picture,
  Result,
  Verification,
} from "../kernels/analysis/verification/report.ts";
import { compareShocks } from "../kernels/analysis/verification/shocks.ts";
import { columnOf, planRun } from "../kernels/discretisation/plan.ts";
import { InputError, RunError } from "../kernels/errors.ts";
import { buildModel } from "../kernels/model/build.ts";
import { type Model, refusePlane, rockAt, rocksOf } from "../kernels/model/model.ts";
import { extent } from "../kernels/numbers.ts";
import { withFields } from "../kernels/scenario/edit.ts";
import { LIMITS } from "../kernels/scenario/limits.ts";
import { withUnit } from "../kernels/scenario/scales.ts";
import { showCount } from "../kernels/text.ts";
import { forecastOf } from "../kernels/theory/evolution.ts";
import { remembers } from "../kernels/theory/halves.ts";
import type { Evolution } from "../kernels/theory/inTime.ts";
import { observedModel } from "../kernels/theory/observed.ts";
import { doubtOf } from "./sentences/accuracy.ts";
import { conclude, orderOf } from "./sentences/conclusion.ts";
import { allDoubts } from "./sentences/course.ts";

/** Fans drawn this finely have means that are right to about six digits. */
const FAN = 512;

/** The scenario at the files' times, in the column that its own times gave it. */
function modelAt(model: Model, results: Result[]): Model {
  const ends = results.flatMap(({ series = [] }) => series.map(({ t }) => extent(t)[1]));
  const all = [...results.flatMap(({ profiles }) => profiles.map(({ t }) => t)), ...ends];
  const times = [...new Set(all)].sort((a, b) => a - b);
  if (times.length === 0) throw new InputError(results[0].name, "has no time after the start");
  if (times.length > LIMITS.times)
    throw new InputError(
      "files",
      `have ${showCount(times.length)} different times, more than the limit of ${showCount(LIMITS.times)}`,
    );
  const column = {
    "column.halfLength": columnOf(model).halfLength,
    "column.mesh": "adaptive",
    "column.dx": undefined,
  };
  return buildModel(withFields(model.scenario, { ...column, times }));
}

function limitMeans({ t, faces }: CellProfile, evolution: Evolution): Float64Array | null {
  const outline = evolution.outlineAt(t, FAN);
  return outline && meansOver(faces, outline);
}

function compare(model: Model, profile: CellProfile, outlines: Outlines | undefined): Comparison {
  const { t, faces, S } = profile;
  const forecast = forecastOf(model, columnOf(model));
  const run = outlines ? meansAt(profile, outlines) : null;
  const [limit, classical] = [forecast.limit, forecast.classical].map((evolution) =>
    limitMeans(profile, evolution),
  );
  const from = (other: Float64Array | null): number | null => other && distanceOver(faces, S, other);
  const pores = (i: number): number =>
    rockAt(model, (faces[i] + faces[i + 1]) / 2).porosity * (faces[i + 1] - faces[i]);
  return {
    t,
    run: from(run),
    limit: from(limit),
    classical: from(classical),
    mass: (run ?? limit)?.reduce((sum, own, i) => sum + pores(i) * (S[i] - own), 0) ?? null,
    ...compareShocks(profile, run, forecast.limit.outlineAt(t), junctionsOf(model)),
  };
}

/** With its observed limit, or with a warning the paper's flux if the run that measures it fails. */
async function observed(model: Model, warnings: string[], onProgress?: Progress): Promise<Model> {
  try {
    return await observeSlowly(model, () => onProgress?.(0));
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    warnings.push(error.message);
    return observedModel(model);
  }
}

export interface Verified {
  verification: Verification;
  /** Null if no file has a profile. */
  picture: Picture | null;
}

/** How far another solver's results are from the lab's run and from the limit, and how fast that falls with dx. */
export async function verify(given: Model, all: Result[], onProgress?: Progress): Promise<Verified> {
  refusePlane(given, "the check of a solver");
  const omitted = /Left out: .*/.exec(given.scenario.description ?? "") ?? [];
  const warnings = [...omitted, ...new Set(all.flatMap((result) => result.warnings ?? []))];
  const model = await observed(modelAt(given, all), warnings, onProgress);
  const series =
    (await unlessItFails(() => seriesGaps(model, all, within(onProgress, 0, 0.1)), warnings)) ?? [];
  const profiled = all.filter(({ profiles }) => profiles.length > 0);
  if (profiled.length === 0) {
    const none = { files: [], order: null, limitOrder: null, t: null, reference: null };
    const conclusion = "These are series in time. An order needs profiles, from several meshes.";
    return { verification: { ...none, series, conclusion, warnings }, picture: null };
  }
  const forecast = forecastOf(model, columnOf(model));
  warnings.push(...allDoubts(model, forecast, columnOf(model)));
  const first = await unlessItFails(
    () => solve(model, planRun(model), within(onProgress, 0.1, 0.2)),
    warnings,
  );
  const ours = (profile: CellProfile): Float64Array | null =>
    first ? meansAt(profile, outlinesOf(first)) : limitMeans(profile, forecast.limit);
  const results = joinedInTime(profiled.map((result) => placed(result, ours, warnings)));
  if (results.length > LIMITS.comparedFiles)
    throw new InputError("files", `are more than the limit of ${LIMITS.comparedFiles} meshes`);
  const profiles = results.flatMap((result) => result.profiles);
  const reference =
    first && (await unlessItFails(() => referenceFor(first, profiles, within(onProgress, 0.2, 1)), warnings));
  if (reference) warnings.push(...[doubtOf(reference.check)].filter(Boolean));
  if (reference && !reference.settled)
    warnings.push(
      `The lab's run could not be refined until its own error, up to ${withUnit(reference.error, model.scales.units?.length, 2)}, was under a tenth of the smallest distance.`,
    );
  const files = results.map(({ name, dx, profiles }) => ({
    file: name,
    dx,
    distances: profiles.map((profile) => compare(model, profile, reference?.outlines)),
  }));

  const t =
    model.scenario.times.findLast((time) =>
      results.every(({ profiles }) => profiles.some((own) => own.t === time)),
    ) ?? null;
  if (t === null) warnings.push("The files share no time, so they give no order.");
  const meshes = results
    .map(({ name, dx, profiles }, n) => {
      const at = t === null ? profiles.length - 1 : profiles.findIndex((own) => own.t === t);
      return { name, dx, profile: profiles[at], comparison: files[n].distances[at] };
    })
    .sort((a, b) => a.dx - b.dx);
  const orderFrom = (key: "run" | "limit", among = meshes): number | null =>
    t === null
      ? null
      : orderOf(
          among.map(({ dx }) => dx),
          among.map(({ comparison }) => comparison[key]),
        );
  const judged = reference ? "run" : "limit";
  const [order, limitOrder] = [orderFrom(judged), orderFrom("limit")];

  const [{ name, profile, comparison }] = meshes;
  const coarser = meshes.find(({ dx }) => dx > 1.02 * meshes[0].dx);
  const plain = rocksOf(model).some(remembers) ? await plainRunOf(model, onProgress) : null;
  const asMoment = { ...profile, grid: { faces: profile.faces, cells: profile.S.length } };
  const conclusion = conclude(model, {
    finest: comparison,
    plain: plain && distanceOver(profile.faces, profile.S, meansAt(profile, plain)),
    fromCoarser: coarser
      ? distanceOver(
          coarser.profile.faces,
          coarser.profile.S,
          meansOver(coarser.profile.faces, outlineOf(asMoment)),
        )
      : null,
    order,
    lastOrder: coarser ? orderFrom(judged, [meshes[0], coarser]) : null,
    limitOrder,
  });
  const run = reference && meansAt(profile, reference.outlines);
  return {
    verification: {
      files,
      series,
      order,
      limitOrder,
      t,
      reference: reference && { error: reference.error, settled: reference.settled },
      conclusion,
      warnings,
    },
    picture: { ...profile, name, run, limit: limitMeans(profile, forecast.limit) },
  };
}
