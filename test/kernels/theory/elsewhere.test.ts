import { expect, test } from "vitest";
import { columnOf } from "../../../kernels/discretisation/plan.ts";
import { buildModel } from "../../../kernels/model/build.ts";
import { sinking } from "../../../kernels/model/model.ts";
import { observedModel } from "../../../kernels/theory/observed.ts";
import { movingShocksAt } from "../../../kernels/theory/shocksAt.ts";
import { answerTracking, trackedColumn, trackElsewhere } from "../../../kernels/theory/tracking/column.ts";
import { doubtfulTimes } from "../../../kernels/theory/tracking/doubts.ts";
import { fluxOf } from "../../../kernels/theory/tracking/fronts.ts";
import { frontsAt, trackedOutline } from "../../../kernels/theory/tracking/outline.ts";
import { steepestDescent, track } from "../../../kernels/theory/tracking/tracker.ts";
import { courseOf } from "../../../presentation/sentences/course.ts";
import { example } from "../../support.ts";

/** All that the page reads of a tracked column. */
function told(model, tracked) {
  const times = [0.1, 0.5, 1].map((share) => share * model.endTime);
  return {
    outlines: times.map((t) => trackedOutline(tracked, t)),
    fluxes: frontsAt(tracked, times[1]).map(({ below }) => fluxOf(below)),
    shocks: movingShocksAt(model, { riemannUntil: -1, tracked: () => tracked }, times[1]).map(
      ({ shock }) => shock,
    ),
    course: courseOf(model, 1, tracked),
    doubts: doubtfulTimes(tracked),
    descent: steepestDescent(tracked),
  };
}

test.each(["rising-plume", "reflections", "barrier-under-rain", "raised-sand", "oil-wet", "plateaus"])(
  "%s reads the same when it is tracked elsewhere",
  (name) => {
    const questions = [];
    trackElsewhere({ patienceMs: -1, ask: (...question) => questions.push(question) });
    const model = observedModel(buildModel(example(name)));
    const later = () => trackedColumn(model, columnOf(model).halfLength, false);
    expect(later()).toBeUndefined();
    const [[request, onAnswer]] = questions;
    onAnswer(structuredClone(answerTracking(structuredClone(request))));
    const direct = track(sinking(model), request.halfLength, request.relaxation);
    expect(told(model, later())).toEqual(told(model, direct));
    expect(questions).toHaveLength(1);
  },
);
