import { DRYING, FULL, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { ask, response } from "./history.ts";
import type { SmoothRock } from "./rock.ts";
import { lineariseScanning } from "./scanning.ts";
import type { Step } from "./step.ts";

function findMobilities(step: Step, i: number, rock: SmoothRock): void {
  const { next } = step;
  const S = next.S[i];
  const j = (step.interval[i] = rock.nodes.locate(S));
  step.capillarySlope[i] = -Math.max(rock.imbibition.slopes[j], rock.drainage.slopes[j]);
  if (rock.trapped && S > next.minSaturation[i]) {
    step.h[i] = rock.scanningFlux(S, next.minSaturation[i]);
    step.speed[i] = rock.slope;
  } else {
    step.h[i] = rock.flux.value(S, j);
    step.speed[i] = rock.flux.slope(S, j);
  }
  if (step.period.total === 0) return;
  step.fraction[i] = rock.fraction(S, next.minSaturation[i]);
  step.fractionSlope[i] = rock.slope;
}

/** Without memory, a cell has one curve, or two between which it rests. */
function findMainCurves({ next, pieces, interval }: Step, i: number, rock: SmoothRock): void {
  const S = next.S[i];
  ask(rock, S, next.memory, 0, interval[i]);
  pieces.set(i, WETTING, S, response.pWet, response.wetSlope);
  pieces.set(i, DRYING, S, response.pDry, response.drySlope);
  if (!rock.law.freezes && next.branch[i] === SCANNING) next.branch[i] = WETTING;
}

/** Evaluates each cell's mobilities and the tangents of its law, and puts its pressure on the active one. */
export function lineariseCells(step: Step): void {
  const { next, pieces, pieceSlope, capillarySlope } = step;
  const { segments } = step.problem;
  for (let i = 0; i < next.count; i++) {
    const { rock } = segments[next.segment[i]];
    findMobilities(step, i, rock);
    if (rock.law.memory === 0) findMainCurves(step, i, rock);
    else lineariseScanning(step, i, rock);
    const branch = next.branch[i];
    pieceSlope[i] = branch === FULL || branch === SCANNING ? 0 : pieces.slope(i, branch);
    if (pieceSlope[i] === 0) continue;
    if (pieceSlope[i] < capillarySlope[i]) capillarySlope[i] = pieceSlope[i];
    next.p[i] = pieces.pressure(i, branch, next.S[i]) + next.lag[i];
  }
}
