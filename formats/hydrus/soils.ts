import { InputError } from "../../kernels/errors.ts";
import { round } from "../../kernels/numbers.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { CurveSpec, LayerSpec, Scenario } from "../../kernels/scenario/schema.ts";
import type { Node } from "./profile.ts";
import type { Material, Selector } from "./selector.ts";

const DIGITS = 10;

/** Without hysteresis the soil gets a drying curve that no law uses, so that one can be switched on. */
export function rockOf(
  { brooksCorey }: Selector,
  { alpha, wettingAlpha, n, l }: Material,
): Pick<Scenario, "flux" | "capillary"> {
  const m = round(1 - 1 / n, DIGITS);
  const curve = (own: number): CurveSpec => {
    const a = round(1 / own, DIGITS);
    return brooksCorey ? { type: "brooksCorey", a, lambda: n } : { type: "vanGenuchten", a, m };
  };
  const nw = round(2 / n + l + 2, DIGITS);
  const power: Scenario["flux"] =
    nw >= 1 && nw <= 20 ? { type: "corey", nw, nn: 2 } : { type: "formula", h: `S^${nw}` };
  return {
    flux: brooksCorey ? power : { type: "mualem", m, l },
    capillary:
      wettingAlpha === undefined
        ? { hysteresis: "none", imbibition: curve(alpha), drainage: { type: "scaled", ratio: 2 } }
        : { hysteresis: "kool-parker", imbibition: curve(wettingAlpha), drainage: curve(alpha) },
  };
}

/** The x of a depth, and of the change of material above a node: midway between it and the one before. */
const placeOf = (nodes: Node[], depth: number): number =>
  round(depth - nodes[nodes.length - 1].depth / 2, 12);
const boundaryAbove = (nodes: Node[], n: number): number =>
  placeOf(nodes, (nodes[n - 1].depth + nodes[n].depth) / 2);

export function layersOf(selector: Selector, nodes: Node[]): LayerSpec[] {
  const top = selector.materials[nodes[0].material];
  const layers = nodes.flatMap(({ material }, n) => {
    if (n === 0 || material === nodes[n - 1].material) return [];
    const own = selector.materials[material];
    return {
      from: boundaryAbove(nodes, n),
      permeabilityRatio: round(own.conductivity / top.conductivity, DIGITS),
      porosityRatio: round(own.thetaS / top.thetaS, DIGITS),
      residualWetting: round(own.thetaR / own.thetaS, DIGITS),
      ...rockOf(selector, own),
    };
  });
  if (layers.length > LIMITS.layers)
    throw new InputError(
      "PROFILE.DAT",
      `changes material ${layers.length} times, more than the limit of ${LIMITS.layers}`,
    );
  return layers;
}

const saturationOf = ({ thetaR, thetaS }: Material, theta: number): number =>
  Math.min((theta - thetaR) / (thetaS - thetaR), 1);

/** A node's initial head, from its water content if that is what it has. */
export function headOf(selector: Selector, { value, material }: Node): number {
  if (!selector.byContent) return value;
  const own = selector.materials[material];
  const S = Math.max(saturationOf(own, value), 1e-9);
  const alpha = (selector.startsOn === "imbibition" && own.wettingAlpha) || own.alpha;
  return (
    -(selector.brooksCorey ? S ** (-1 / own.n) : (S ** (own.n / (1 - own.n)) - 1) ** (1 / own.n)) / alpha
  );
}

/** Leaves out the rows that lie on the line through their neighbours. */
function corners(points: [number, number][]): [number[], number[]] {
  const kept = points.filter(([x, y], n) => {
    if (n === 0 || n === points.length - 1) return true;
    const [[x0, y0], [x1, y1]] = [points[n - 1], points[n + 1]];
    return Math.abs(y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) - y) > 1e-12 * Math.abs(y);
  });
  return [kept.map(([x]) => x), kept.map(([, y]) => y)];
}

export function initialOf(selector: Selector, nodes: Node[]): Scenario["initial"] {
  const curve = selector.startsOn;
  if (!selector.byContent) {
    const [x, p] = corners(nodes.map(({ depth, value }) => [placeOf(nodes, depth), 0 - value]));
    return { profile: { type: "pressure", x, p }, curve };
  }
  const S = nodes.map(({ value, material }) =>
    round(saturationOf(selector.materials[material], value), DIGITS),
  );
  const [x, values] = corners(
    nodes.flatMap(({ depth, material }, n): [number, number][] => {
      const own: [number, number] = [placeOf(nodes, depth), S[n]];
      if (n === 0 || material === nodes[n - 1].material) return [own];
      // S jumps with the material, so each side keeps its node's up to the boundary.
      const boundary = boundaryAbove(nodes, n);
      return [[round(boundary - 1e-6 * (own[0] - boundary), 14), S[n - 1]], [boundary, S[n]], own];
    }),
  );
  return { profile: { type: "table", x, S: values }, curve };
}
