import { AT_GIVEN_FLUX, AT_MIN_PRESSURE, boundaryBranch, INWARD } from "../../physics/boundaryConditions.ts";
import { SAME } from "../interface.ts";
import { ascends, choicesOf, MOST_PLATEAUS } from "../nonclassical.ts";
import { fluxOf, Front, polygonOf, type EndSite, type Region, type Site } from "./fronts.ts";
import { fluxBetween, sideFor, type Flank, type Half } from "./junction.ts";
import { isUpturned, mirroredFronts, mirroredRegion, mirroredSite } from "./mirror.ts";
import { plateauInto } from "./plateaus.ts";

/** In conductivities: the flux with which a head of water at the bottom starts to fill the soil. Its zone corrects that. */
const FIRST_RISE = 10;

function movedTo(region: Region, S: number, flux?: number): Region {
  if (Math.abs(S - region.S) <= SAME && flux === region.flux) return region;
  return {
    rock: region.rock,
    polygons: region.polygons,
    S,
    minSaturation: Math.min(region.minSaturation, S),
    askedPressure: S > region.S ? -Infinity : Infinity,
    flux,
  };
}

/** The classical solution from `above` to `below`. Its waves run into `ahead`, whose past they pass on. */
function waves(x: number, t: number, above: Region, below: Region, ahead: Region, way = 0): Front[] {
  if (Math.abs(above.S - below.S) <= SAME) return [];
  const { S, F } = polygonOf(ahead).envelope(above.S, below.S, above.flux, below.flux);
  const fronts: Front[] = [];
  for (let j = 1, upper = above; j < S.length; j++) {
    const lower = j === S.length - 1 ? below : movedTo(ahead, S[j]);
    const speed = (F[j] - F[j - 1]) / (S[j] - S[j - 1]) / ahead.rock.porosity;
    // Rounding must not send a wave back into the place that it has left.
    fronts.push(new Front(x, t, way * speed < 0 ? 0 : speed, upper, lower));
    upper = lower;
  }
  return fronts;
}

/** The flux down through an end. At a pressure, it is the classical one from the state that has that pressure. */
function throughEnd({ type: side, end, flank, head }: EndSite, region: Region): number {
  const inward = INWARD[side];
  if (end.kind === "freeDrainage") return fluxOf(region);
  const polygon = polygonOf(region);
  function inflowAt(pressure: number): number {
    const S = Math.min(flank.stateAt(pressure), polygon.full);
    if (!region.rock.richards)
      return inward * (side === "top" ? polygon.between(S, region.S) : polygon.between(region.S, S));
    const pressed = head < 0 && pressure === end.minPressure;
    if (side === "top")
      return S < polygon.full
        ? Math.min(polygon.at(S), region.flux ?? Infinity)
        : (region.flux ?? polygon.fullFlux);
    return region.flux === undefined && pressed ? FIRST_RISE * polygon.fullFlux : -fluxOf(region);
  }
  if (end.kind === "neumann" && !region.rock.richards) return inward * end.inflow;
  const atMinPressure = inflowAt(end.minPressure);
  const atMaxPressure = end.inflow < 0 ? Math.min(inflowAt(end.maxPressure), 0) : 0;
  const branch = boundaryBranch(
    end.kind === "neumann" ? { ...end, kind: "atmospheric" } : end,
    atMinPressure,
    atMaxPressure,
  );
  return (
    inward *
      (branch === AT_GIVEN_FLUX ? end.inflow : branch === AT_MIN_PRESSURE ? atMinPressure : atMaxPressure) +
    0
  );
}

/** Points with different pasts share one curve of pressure. Any that falls will do. */
const FALLING = (S: number): number => -S;

function passing(
  above: Region,
  below: Region,
  site: Site | undefined,
  measured?: number,
): { flux: number; held: boolean } {
  if (site && site.type !== "junction")
    return { flux: throughEnd(site, site.type === "top" ? below : above), held: false };
  if (above.rock.richards) {
    // A saturated zone presses its flux into whatever lies below it.
    const taken = below.flux ?? (above.flux === undefined ? polygonOf(below).fullFlux : Infinity);
    return { flux: Math.min(fluxOf(above), taken), held: false };
  }
  const half = (region: Region, flank: Flank | undefined): Half => ({
    S: region.S,
    polygon: polygonOf(region),
    pressure: flank ? (S) => flank.pressure(S) : FALLING,
  });
  const { flux, held } = fluxBetween(half(above, site?.above), half(below, site?.below), measured);
  return { flux, held: held && site !== undefined };
}

/** What a region comes to beside a place that passes this flux. `way` is 1 below that place, and −1 above. */
function beside(region: Region, flux: number, way: 1 | -1): Region {
  const polygon = polygonOf(region);
  if (!region.rock.richards) return movedTo(region, sideFor({ S: region.S, polygon }, flux, way));
  const own = fluxOf(region);
  if (Math.abs(flux - own) <= 1e-12 * Math.abs(own)) return region;
  const fills = way < 0 ? flux < own : flux >= polygon.fullFlux;
  if (fills) return region.flux === undefined ? movedTo(region, polygon.full, flux) : region;
  if (way < 0) return region;
  const S = polygon.root(region.S, flux, 1);
  return S < polygon.full - SAME ? movedTo(region, S) : movedTo(region, polygon.full, region.flux ?? flux);
}

/** The paper's construction. */
function withoutPlateaus(
  x: number,
  t: number,
  above: Region,
  below: Region,
  site?: Site,
  measured?: number,
): Front[] {
  const plain = above.rock.capillary.trapping === 0 && above.flux === undefined && below.flux === undefined;
  if (!site && plain) return waves(x, t, above, below, above);
  const { flux, held } = passing(above, below, site, measured);
  const upper = site?.type === "top" ? above : beside(above, flux, -1);
  let lower = site?.type === "bottom" ? below : beside(below, flux, 1);
  const alike =
    !site &&
    Math.abs(upper.S - lower.S) <= SAME &&
    Math.abs(upper.minSaturation - lower.minSaturation) <= SAME &&
    upper.flux === lower.flux;
  // One region for both keeps rounding from making a new polygon at every meeting.
  if (alike) lower = upper;
  // A side that keeps its state may be frozen, and then takes the other's pressure.
  const [side, { S }] =
    lower.S === below.S && upper.S !== above.S ? (["above", upper] as const) : (["below", lower] as const);
  const pressure = held && site?.type === "junction" ? site[side].pressure(S) : NaN;
  const standing = alike ? [] : [Object.assign(new Front(x, t, 0, upper, lower, site), { held, pressure })];
  return waves(x, t, above, upper, above, -1).concat(standing, waves(x, t, lower, below, below, 1));
}

/** Takes the points beside a site to these states. */
function moveFlanks(site: Site | undefined, { above, below }: Pick<Front, "above" | "below">): void {
  if (site?.type === "junction") {
    site.above.moveTo(above.S);
    site.below.moveTo(below.S);
  } else site?.flank.moveTo(site.type === "top" ? below.S : above.S);
}

/** The front that runs into a region and leaves a plateau, if `outer` gives way to one. */
function plateauFront(region: Region, way: 1 | -1, outer: Front | undefined): Front | null {
  const S = plateauInto(region, way, outer);
  if (outer && Number.isNaN(S)) outer.relaxation = "degenerate";
  if (!outer || S === null || Number.isNaN(S)) return null;
  const speed = (polygonOf(region).at(S) - fluxOf(region)) / (S - region.S) / region.rock.porosity;
  const [above, below] = way > 0 ? [movedTo(region, S), region] : [region, movedTo(region, S)];
  return Object.assign(new Front(outer.x, outer.t, speed, above, below), { relaxation: "plateau" as const });
}

/**
 * The fronts that leave the place x at the time t, where these two regions have come to meet, from the top down.
 * A `measured` flux takes the place of the one at which a junction's pressures meet.
 */
export function solveRiemann(
  x: number,
  t: number,
  above: Region,
  below: Region,
  site?: Site,
  measured?: number,
): Front[] {
  if (isUpturned(above)) {
    const [upper, lower] = [below, above].map(mirroredRegion);
    return mirroredFronts(solveRiemann(0 - x, t, upper, lower, mirroredSite(site), measured && -measured));
  }
  function between(upper: Region, lower: Region, depth: number): Front[] {
    const fronts = withoutPlateaus(x, t, upper, lower, site, measured);
    if (depth === 0 || upper.polygons.lambda === 0) return fronts;
    const choices = choicesOf(plateauFront(upper, -1, fronts.at(0)), plateauFront(lower, 1, fronts.at(-1)));
    for (const [rising, sinking] of choices) {
      const inner = between(rising?.below ?? upper, sinking?.above ?? lower, depth - 1);
      const all = [rising, ...inner, sinking].filter((front) => front !== null);
      if (ascends(all.map(({ speed }) => speed))) return all;
    }
    return fronts;
  }
  moveFlanks(site, { above, below });
  const fronts = between(above, below, MOST_PLATEAUS);
  if (site) moveFlanks(site, fronts.find((front) => front.site) as Front);
  return fronts;
}
