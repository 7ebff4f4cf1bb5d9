import { SHORTEST_SCANNING } from "../../discretisation/waveScales.ts";
import {
  AT_GIVEN_FLUX,
  AT_MAX_PRESSURE,
  AT_MIN_PRESSURE,
  GREATEST_HEAD,
  type Period,
} from "../../physics/boundaryConditions.ts";
import { LAW_NAMES, PARAMETERS, type LawName } from "../../physics/hysteresis/index.ts";
import { DRYING, EMPTY, FULL, LEAST_SLOPE, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { FACE_OVER_MEAN } from "../../physics/mobility.ts";
import { PLANE } from "../plane/scheme.ts";
import { MOVED, SCHEME, WAITING } from "../solver.ts";
import type { Problem } from "../uniform/problem.ts";
import { ROCK_WORDS } from "./contents.ts";
import { END_KINDS, LANE_BITS, LANES, ONE, PHASES, SCRATCH, STATE, STIRRED, WORDS } from "./layout.ts";
import { CELL, MOST_GROUPS, PAIR, PLANE_PHASES, VECTOR } from "./plane/layout.ts";
import * as table from "../../discretisation/rockTable.ts";

const FILES = import.meta.glob<string>("../../../wgsl/**/*.wgsl", {
  eager: true,
  query: "?raw",
  import: "default",
});

/** What a shader is compiled for. */
export interface Features {
  kernel: "column" | "plane";
  laws: LawName[];
  layered: boolean;
  traps: boolean;
  settles: boolean;
  /** A total flux passes, or an end does not keep one flux. */
  flows: boolean;
  richards: boolean;
}

export function lawsOf(rocks: table.RockTable[]): LawName[] {
  return LAW_NAMES.filter((name) => rocks.some(({ law }) => law.name === name));
}

export function featuresOf({ layers, traps, settles, richards, periods }: Problem): Features {
  const plain = ({ total, top, bottom }: Period): boolean =>
    total === 0 && top.kind === "neumann" && bottom.kind === "neumann";
  return {
    kernel: "column",
    laws: lawsOf(layers.map(({ rock }) => rock)),
    layered: layers.length > 1,
    traps,
    settles,
    flows: richards || !periods.every(plain),
    richards,
  };
}

/** A law's WGSL twin, if it has one. */
export function twinOf(law: string): string | undefined {
  return FILES[`../../../wgsl/laws/${law}.wgsl`];
}

function declare(type: string, constants: Record<string, number | boolean>): string[] {
  return Object.entries(constants).map(([name, value]) => `const ${name}: ${type} = ${value};`);
}

/** WGSL has no modules. So every name that a twin declares gets its law's number, but for the members of its structs. */
export function numbered(twin: string, law: number): string {
  const names = [...twin.matchAll(/^(?:fn|const|struct|alias|var<private>)\s+(\w+)/gm)].map(
    ([, name]) => name,
  );
  return twin
    .replace(new RegExp(`(?<![.\\w])(${names.join("|")})\\b`, "g"), `$1_${law}`)
    .replace(/^struct[^}]*/gm, (members) => members.replace(new RegExp(`_${law}(?=\\s*:)`, "g"), ""));
}

/** The twins of these laws, and a `respond` that asks the rock's. */
function lawsSource(laws: LawName[]): string[] {
  const numbers = laws.map((law) => LAW_NAMES.indexOf(law));
  const others = numbers.slice(1).map((n) => `if (rockWord(LAW) == ${n}.0) { return respond_${n}(t); }`);
  return [
    ...Object.keys(PARAMETERS).map(
      (name, n) => `fn ${name}() -> f32 { return rockWord(${WORDS.rock + n}u); }`,
    ),
    ...laws.map((law, i) => numbered(twinOf(law) ?? "", numbers[i])),
    `fn respond(t: Tangents) -> Response { ${others.join(" ")} return respond_${numbers[0]}(t); }`,
  ];
}

const { GROWTH: PLANE_GROWTH, RELEASE_EVERY: PLANE_RELEASE_EVERY, ...PLANE_ALONE } = PLANE;
const OWN_CONSTANTS = {
  column: declare("u32", { ...PHASES, ...STIRRED, ...STATE, ...SCRATCH, LANE_BITS }),
  plane: [
    ...declare("f32", { ...PLANE_ALONE, PLANE_GROWTH, PLANE_RELEASE_EVERY, SHORTEST_SCANNING }),
    ...declare("u32", { ...PLANE_PHASES, ...CELL, ...PAIR, ...VECTOR, MOST_GROUPS }),
  ],
};

/** The whole module. Constants that both kernels use are written out from their one definition. */
export function shaderSource({ kernel, laws, layered, traps, settles, flows, richards }: Features): string {
  const { INTERVALS, ROW, FLUX, IMBIBITION, DRAINAGE, WETTING_MOBILITY, NON_WETTING_MOBILITY, RETURNING } =
    table;
  return [
    ...declare("f32", { ...SCHEME, ONE, INTERVALS, LEAST_SLOPE, FACE_OVER_MEAN, GREATEST_HEAD }),
    ...OWN_CONSTANTS[kernel],
    ...declare("u32", { LANES, ROCK_WORDS, MOVED, WAITING }),
    ...declare("u32", { ROW, FLUX, IMBIBITION, DRAINAGE, WETTING_MOBILITY, NON_WETTING_MOBILITY, RETURNING }),
    ...declare("bool", {
      LAYERED: layered,
      TRAPS: traps,
      SETTLES: settles,
      FLOWS: flows,
      RICHARDS: richards,
    }),
    ...declare("i32", {
      FULL,
      WETTING,
      SCANNING,
      DRYING,
      EMPTY,
      AT_MIN_PRESSURE,
      AT_GIVEN_FLUX,
      AT_MAX_PRESSURE,
      ...END_KINDS,
    }),
    ...Object.entries(FILES).flatMap(([path, source]) =>
      new RegExp(`wgsl/(${kernel}/)?\\w+\\.wgsl$`).test(path) ? source : [],
    ),
    ...lawsSource(laws),
  ].join("\n");
}
