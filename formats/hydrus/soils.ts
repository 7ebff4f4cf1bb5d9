import { InputError } from "../../kernels/errors.ts";
import { clamp, round } from "../../kernels/numbers.ts";
import { curveFromSpec } from "../../kernels/physics/retention/mainCurves.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import type { FlowSpec, LayerSpec, Scenario } from "../../kernels/scenario/schema.ts";
import { UNITS } from "../../kernels/scenario/units.ts";
import type { FittedCurve } from "../data/options.ts";
import type { Material } from "./materials.ts";
import type { Node } from "./profile.ts";
import type { Selector } from "./selector.ts";

const DIGITS = 10;

/** In metres of water. A plate holds its water up to this suction, far past any that a laboratory applies. */
const PLATE_ENTRY = 1000;

const metreOf = ({ units }: Selector): number => 1 / (UNITS.length as Record<string, number>)[units.length];

/** HYDRUS keeps a soil saturated, at its full conductivity, until van Genuchten's S is 1e-15 under 1. A tiny α makes that never. */
export const isPlate = (selector: Selector, { Alfa, n }: Material): boolean =>
  selector.model !== "kosugi" &&
  n > 1 &&
  (1e-15 / (1 - 1 / n)) ** (1 / n) / Alfa > PLATE_ENTRY * metreOf(selector);

/** The drying curve and the conductivity. */
function curvesOf(selector: Selector, material: Material): [FittedCurve, Scenario["flux"]] {
  const { thr, ths, Alfa, n, l, thm = ths } = material;
  const { model } = selector;
  const [a, m] = [round(1 / Alfa, DIGITS), round(1 - 1 / n, DIGITS)];
  if (isPlate(selector, material))
    return [
      { type: "brooksCorey", a: PLATE_ENTRY * metreOf(selector), lambda: 2 },
      { type: "corey", nw: 4, nn: 2 },
    ];
  if (model === "kosugi")
    return [
      { type: "kosugi", a: Alfa, sigma: n },
      { type: "kosugi", sigma: n, l },
    ];
  if (model === "brooksCorey") {
    const nw = round(2 / n + l + 2, DIGITS);
    return [
      { type: "brooksCorey", a, lambda: n },
      nw >= 1 && nw <= 20 ? { type: "corey", nw, nn: 2 } : { type: "formula", h: `S^${nw}` },
    ];
  }
  // A θ_m above θ_s cuts the curve where it reaches θ_s.
  const cut =
    model === "modified" && thm > ths ? (((ths - thr) / (thm - thr)) ** (-1 / m) - 1) ** (1 / n) : 0;
  const entry = round(model === "airEntry" ? 0.02 * metreOf(selector) * Alfa : cut, DIGITS);
  return entry > 0
    ? [
        { type: "airEntry", a, m, entry },
        { type: "airEntry", m, entry, l },
      ]
    : [
        { type: "vanGenuchten", a, m },
        { type: "mualem", m, l },
      ];
}

/** Without hysteresis the soil gets a drying curve that no law uses, so that one can be switched on. */
export function rockOf(selector: Selector, material: Material): Pick<Scenario, "flux" | "capillary"> {
  const { thr, ths, Alfa, AlfaW, thsW = ths } = material;
  const [drainage, flux] = curvesOf(selector, material);
  if (AlfaW === undefined || isPlate(selector, material))
    return {
      flux,
      capillary: { hysteresis: "none", imbibition: drainage, drainage: { type: "scaled", ratio: 2 } },
    };
  const trapping = round((ths - thsW) / (ths - thr), DIGITS);
  const imbibition = {
    ...drainage,
    a: round(selector.model === "kosugi" ? Alfa ** 2 / AlfaW : 1 / AlfaW, DIGITS),
    ...(trapping > 0 && { end: round(1 - trapping, DIGITS) }),
  };
  return {
    flux: trapping > 0 && flux.type !== "formula" ? { ...flux, trapping } : flux,
    capillary: { hysteresis: selector.iHyst === 3 ? "lenhard-parker" : "kool-parker", imbibition, drainage },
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
      permeabilityRatio: round(own.Ks / top.Ks, DIGITS),
      porosityRatio: round(own.ths / top.ths, DIGITS),
      residualWetting: round(own.thr / own.ths, DIGITS),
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

const saturationOf = ({ thr, ths }: Material, theta: number): number =>
  Math.min((theta - thr) / (ths - thr), 1);

/** A node's initial head, from its water content if that is what it has. */
export function headOf(selector: Selector, { value, material }: Node): number {
  if (!selector.byContent) return value;
  const own = selector.materials[material];
  if (isPlate(selector, own)) return 0;
  const { imbibition, drainage } = rockOf(selector, own).capillary;
  const curve = (
    selector.startsOn === "drainage" && drainage?.type !== "scaled" ? drainage : imbibition
  ) as FittedCurve;
  const S = clamp(saturationOf(own, value), 1e-9, curve.end ?? 1);
  return 0 - curveFromSpec(curve, "drainage")(S);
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

/**
 * The node at an end that holds a head has that head, and so may jump from its neighbours. That is no water in the soil:
 * a finer mesh would have less of it. So such a node starts as its neighbour does.
 */
export function withoutHeldNodes(nodes: Node[], { top, bottom }: FlowSpec): Node[] {
  const last = nodes.length - 1;
  return nodes.map((node, n) => {
    const inward =
      n === 0 && top?.type === "pressure" ? 1 : n === last && bottom?.type === "pressure" ? -1 : 0;
    const [next, further] = [nodes[n + inward], nodes[n + 2 * inward]];
    if (inward === 0 || next.material !== node.material || !further) return node;
    const slope = (a: Node, b: Node): number => Math.abs((a.value - b.value) / (a.depth - b.depth));
    return slope(node, next) > 10 * slope(next, further) ? { ...node, value: next.value } : node;
  });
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
