import { link } from "wesl";
import { WgslReflect } from "wgsl_reflect";
import { recent } from "../../cache.ts";
import { MOVED, WAITING } from "../../discretisation/activeSetIteration.ts";
import { SCHEME } from "../../discretisation/equalCells.ts";
import { GREATEST_FACE_RATIO } from "../../discretisation/faceFlux.ts";
import { INTERVALS } from "../../discretisation/interpolation.ts";
import type { RockTable } from "../../discretisation/rockTable.ts";
import { GREATEST_RATIO } from "../../discretisation/stepControl.ts";
import { SHORTEST_SCANNING } from "../../discretisation/waveScales.ts";
import {
  AT_GIVEN_FLUX,
  AT_MAX_PRESSURE,
  AT_MIN_PRESSURE,
  GREATEST_HEAD,
  type Period,
} from "../../physics/boundaryConditions.ts";
import { LAW_NAMES, type LawName, PARAMETERS } from "../../physics/hysteresis/index.ts";
import { DRYING, EMPTY, FULL, LEAST_SLOPE, SCANNING, WETTING } from "../../physics/hysteresis/law.ts";
import { PLANE } from "../plane/scheme.ts";
import { COLUMN, type Problem } from "../uniform/problem.ts";
import { DISTURBED, LANE_BITS, LANES, ONE, PHASES, SCRATCH, STATE } from "./layout.ts";
import { CELL, FIELDS_IN_BINDING, MOST_GROUPS, PAIR, STAGES, VECTOR } from "./plane/layout.ts";
import type { Layouts } from "./structs.ts";
import { KINDS, TABLE } from "./upload.ts";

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
  /** A total flux passes, or a boundary does not keep one flux. */
  flows: boolean;
  richards: boolean;
}

export function lawsOf(rocks: RockTable[]): LawName[] {
  return LAW_NAMES.filter((name) => rocks.some(({ law }) => law.name === name));
}

export function featuresOf({ layers, traps, settles, richards, periods }: Problem): Features {
  const plain = ({ total, top, bottom }: Period): boolean =>
    total === 0 && top.kind === "neumann" && bottom.kind === "neumann";
  const laws = lawsOf(layers.map(({ rock }) => rock));
  return {
    kernel: "column",
    laws,
    layered: layers.length > 1,
    traps,
    settles,
    flows: richards || !periods.every(plain),
    richards,
  };
}

/** The WGSL version of a law, if it has one. */
export const wgslOf = (law: string): string | undefined => FILES[`../../../wgsl/laws/${law}.wgsl`];

function declare(type: string, constants: Record<string, number | boolean>): string[] {
  return Object.entries(constants).map(([name, value]) => `const ${name}: ${type} = ${value};`);
}

/** Constants that the CPU uses too are written out from their one definition. */
function constantsOf({ kernel, layered, traps, settles, flows, richards }: Features): string[] {
  const PARAMETER_COUNT = Object.keys(PARAMETERS).length;
  return [
    ...declare("f32", {
      ...SCHEME,
      ONE,
      INTERVALS,
      LEAST_SLOPE,
      GREATEST_FACE_RATIO,
      GREATEST_HEAD,
      GREATEST_RATIO,
    }),
    ...declare("f32", kernel === "column" ? COLUMN : { ...PLANE, SHORTEST_SCANNING }),
    ...declare(
      "u32",
      kernel === "column"
        ? { ...DISTURBED, ...STATE, ...SCRATCH }
        : { ...CELL, ...PAIR, ...VECTOR, ...STAGES, FIELDS_IN_BINDING, MOST_GROUPS },
    ),
    ...declare("u32", {
      ...PHASES,
      ...TABLE,
      TABLE_SIZE: TABLE.COLUMNS * INTERVALS,
      PARAMETER_COUNT,
      LANES,
      LANE_BITS,
      MOVED,
      WAITING,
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
    }),
    ...declare("i32", {
      ATMOSPHERIC: KINDS.atmospheric,
      DIRICHLET: KINDS.dirichlet,
      FREE_DRAINAGE: KINDS.freeDrainage,
    }),
    ...declare("bool", {
      LAYERED: layered,
      TRAPS: traps,
      SETTLES: settles,
      FLOWS: flows,
      RICHARDS: richards,
    }),
  ];
}

/**
 * Links the kernel's file `root`, which holds entry points, with all that it imports (wesl-lang.dev). The kernel's own
 * folder is package::kernel, and three modules are written here: the constants, the laws' parameters, and the choice of law.
 */
export async function shaderSource(features: Features, root: string): Promise<string> {
  const rock = "package::rockTable::rocks[package::rockTable::inHand()]";
  const [first, ...others] = features.laws.map((law) => LAW_NAMES.indexOf(law));
  const modules: [path: string, lines: string[]][] = [
    ["constants", constantsOf(features)],
    [
      "parameters",
      Object.keys(PARAMETERS).map((name, n) => `fn ${name}() -> f32 { return ${rock}.parameters[${n}]; }`),
    ],
    [
      "laws",
      [
        "fn respond(t: package::law::Tangents) -> package::law::Response {",
        ...others.map((n) => `if (${rock}.law == ${n}u) { return package::law${n}::respond(t); }`),
        `return package::law${first}::respond(t); }`,
      ],
    ],
    ...[first, ...others].map((n): [string, string[]] => [`law${n}`, [wgslOf(LAW_NAMES[n]) ?? ""]]),
  ];
  const weslSrc = Object.fromEntries(modules.map(([path, lines]) => [`${path}.wgsl`, lines.join("\n")]));
  for (const [path, source] of Object.entries(FILES)) {
    const [name, folder] = path.split("/").reverse();
    if (folder === "wgsl" || folder === features.kernel)
      weslSrc[folder === "wgsl" ? name : `kernel/${name}`] = source;
  }
  return (await link({ weslSrc, rootModuleName: `kernel/${root}.wgsl` })).dest;
}

const layouts = recent<Promise<Layouts>>(2);

/** The layout of each struct of a kernel, which no feature changes. */
export function layoutsOf(features: Features): Promise<Layouts> {
  return layouts(features.kernel, async () => {
    const { structs } = new WgslReflect(await shaderSource(features, "layouts"));
    return Object.fromEntries(structs.map((struct) => [struct.name, struct]));
  });
}
