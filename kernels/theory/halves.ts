import type { Step } from "../model/initial.ts";
import type { RealFunction } from "../numbers.ts";
import { mobilityAt, scanningFlux } from "../physics/drive.ts";
import { scaledFlux, type Flux } from "../physics/flux.ts";
import type { State } from "../physics/hysteresis/law.ts";
import { halfCurve, type Rock } from "../physics/rock.ts";
import { maxSaturationAfter } from "../physics/trapping.ts";

/** One side of a step. It moves one way from its start, so it has one flux and one curve of pressure. */
export interface Half extends State {
  rock: Rock;
  /** With its trapping. */
  flux: Flux;
  /** That flux over the porosity: its slopes are the speeds of waves. */
  waveFlux: Flux;
  /** h over the porosity, which sets the shape of a front. */
  mobility: RealFunction;
  curve: RealFunction;
  /** The greatest S that trapping lets it reach. */
  full: number;
}

export interface Halves {
  top: Half;
  bottom: Half;
}

export function halfOf(rock: Rock, start: State, like?: Half): Half {
  const alike = like?.rock === rock && (!rock.trapping || like.S === start.S) ? like : undefined;
  const flux = alike?.flux ?? scanningFlux(rock, start.S);
  const waveFlux = alike?.waveFlux ?? scaledFlux(flux, 1 / rock.porosity);
  const mobility = (S: number): number => mobilityAt(rock, S, start.S) / rock.porosity;
  const full = maxSaturationAfter(rock.capillary.trapping, start.S);
  return { ...start, rock, flux, waveFlux, mobility, curve: halfCurve(rock, start), full };
}

export function halvesOf(rocks: Record<keyof Step, Rock>, step: Step): Halves {
  const top = halfOf(rocks.top, step.top);
  return { top, bottom: halfOf(rocks.bottom, step.bottom, top) };
}

/** As in the paper: one rock, and one flux for both halves. */
export function areAlike({ top, bottom }: Halves): boolean {
  return top.rock === bottom.rock && top.flux === bottom.flux;
}

export function hasHysteresis({ capillary }: Rock): boolean {
  return capillary.imbibition !== capillary.drainage;
}

/** Whether a point's past changes what it does. */
export function remembers(rock: Rock): boolean {
  return hasHysteresis(rock) || rock.capillary.trapping > 0;
}
