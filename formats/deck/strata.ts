import { rockAt, type Model } from "../../kernels/model/model.ts";
import { linspace, round } from "../../kernels/numbers.ts";
import { mobilitiesOf } from "../../kernels/physics/permeability.ts";
import type { Branch } from "../../kernels/physics/retention/fitted.ts";
import type { Rock } from "../../kernels/physics/rock.ts";
import type { CapillarySpec, FluxSpec } from "../../kernels/scenario/schema.ts";
import { saturationRangeAt } from "../../kernels/scenario/waterContent.ts";

/** A scenario's own rock or one of its layers, as a deck needs it. */
export interface Stratum {
  /** Starts the path of each of its fields. */
  field: string;
  from: number;
  rock: Rock;
  flux: FluxSpec;
  capillary: CapillarySpec;
  permeabilityRatio: number;
  porosityRatio: number;
  /** The wetting saturations at S = 0 and S = 1. */
  irreducible: number;
  maxWetting: number;
  /** The S at which the column starts or a table bends, where a row must stand. */
  kinks: number[];
}

/** Straight pieces this short leave the limit within 1e-4 of the curves' own. */
const INTERVALS = 4000;
/** A curve that is infinite at an end takes the value half this far inside. */
const INSIDE = 1e-4;

export function strataOf(model: Model, halfLength: number): Stratum[] {
  const { scenario, initial } = model;
  const starts = [...(initial.jumps ?? []), halfLength].map((x, n, all) =>
    initial.saturation((x + (all[n - 1] ?? -halfLength)) / 2),
  );
  return [{ from: -Infinity }, ...(scenario.layers ?? [])].map(
    (layer: NonNullable<typeof scenario.layers>[number], n) => {
      const {
        from,
        flux = scenario.flux,
        capillary = scenario.capillary,
        permeabilityRatio = 1,
        porosityRatio = 1,
      } = layer;
      const rock = rockAt(model, from);
      const { offset: irreducible, scale } = saturationRangeAt(scenario, from);
      const tabulated = [flux, capillary.imbibition, capillary.drainage].flatMap((spec) =>
        spec?.type === "table" ? spec.S : [],
      );
      const kinks = [...tabulated, ...starts, 1 - rock.capillary.trapping];
      const field = n === 0 ? "" : `layers.${n - 1}.`;
      return {
        field,
        from,
        rock,
        flux,
        capillary,
        permeabilityRatio,
        porosityRatio,
        irreducible,
        maxWetting: irreducible + scale,
        kinks,
      };
    },
  );
}

/** The rows of SWOF. `pressureUnit` is the scenario's, in the deck's. */
export function tableOf(
  { rock, flux, capillary, irreducible, maxWetting, kinks }: Stratum,
  branch: Branch,
  pressureUnit: number,
): string {
  if (flux.type === "formula" || !rock.kn) return "";
  const { kn } = rock;
  const kw = mobilitiesOf(flux, 1, 1).wetting.value;
  const smooth = [flux, capillary.imbibition, capillary.drainage].some(
    (spec) => spec && spec.type !== "table" && spec.type !== "scaled",
  );
  const all = [
    0,
    ...(capillary.hysteresis === "none" ? [] : [INSIDE]),
    ...kinks,
    ...(smooth ? linspace(0, 1, INTERVALS) : []),
  ];
  // Flow rescales the whole imbibition curve until it meets the drainage curve in the first row, so they meet there.
  function pressure(S: number): number {
    const curve = rock.capillary[S === 0 ? "drainage" : branch];
    return Number.isFinite(curve(S)) ? curve(S) : curve(Math.abs(S - INSIDE / 2));
  }
  const nodes = [...new Set(all.map((S) => Number(S.toFixed(7))))].sort((a, b) => a - b);
  const rows = nodes.map((S) => [
    irreducible + (maxWetting - irreducible) * S,
    kw(S),
    // Rounding must not leave a trace of mobility at the end of the imbibition curve.
    branch === "drainage" ? kn(S, S) : S > 1 - rock.capillary.trapping - 1e-7 ? 0 : kn(S, 0),
    pressureUnit * pressure(S),
  ]);
  if (maxWetting < 1) rows.push([1, ...rows[rows.length - 1].slice(1)]);
  return `${rows.map((row) => row.map((value) => round(value, 10)).join(" ")).join("\n")} /`;
}
