import { InputError } from "../../kernels/errors.ts";
import type { Lines } from "./lines.ts";

// The hydraulic model and its parameters, in block B of SELECTOR.IN and again in FIT.IN.

const USUAL = ["thr", "ths", "Alfa", "n", "Ks", "l"] as const;
const MODIFIED = ["thm", "tha", "thk", "Kk"] as const;
const WETTING = ["thm", "thsW", "AlfaW", "KsW"] as const;

export type Parameter = (typeof USUAL | typeof MODIFIED | typeof WETTING)[number];

/** By HYDRUS's names. Under Brooks and Corey's model n is λ, and under Kosugi's Alfa is the median head and n is σ. */
export type Material = Record<(typeof USUAL)[number], number> & Partial<Record<Parameter, number>>;

/** In the order of iModel. */
const MODELS = ["vanGenuchten", "modified", "brooksCorey", "airEntry", "kosugi"] as const;

export interface Hydraulics {
  model: (typeof MODELS)[number];
  /** 0 for none; 1 in retention, 2 in conductivity too, and 3 for Lenhard's. */
  iHyst: number;
}

export interface Soils extends Hydraulics {
  /** Whether HYDRUS interpolates θ and K from tables. */
  tabulated: boolean;
  startsOn: "drainage" | "imbibition";
  materials: Material[];
}

export function readHydraulics(lines: Lines): Hydraulics {
  const { iModel, iHyst } = lines.skip().numbers("iModel", "iHyst");
  const model = MODELS.at(lines.whole(iModel, "iModel", 0, 99));
  if (model) return { model, iHyst: lines.whole(iHyst, "iHyst", 0, 3) };
  const name = iModel <= 7 ? "dual porosity" : "dual permeability, or a look-up table";
  throw new InputError(lines.place, `the lab has no model of ${name} (iModel = ${iModel})`);
}

export const parametersOf = ({ model, iHyst }: Hydraulics): Parameter[] => [
  ...USUAL,
  ...(iHyst > 0 ? WETTING : model === "modified" ? MODIFIED : []),
];

/** Throws at `place` unless the lab can take the material. */
export function checkMaterial(material: Material, { model }: Hydraulics, place: string): Material {
  const { thr, ths, Alfa, n, Ks, thsW = ths, AlfaW = Alfa, tha = thr, thk = ths, Kk = Ks } = material;
  const least = model === "brooksCorey" || model === "kosugi" ? 0 : 1;
  const demands: [boolean, string][] = [
    [thr >= 0 && thr < ths && ths <= 1, "0 ≤ thr < ths ≤ 1"],
    [Alfa > 0 && Ks > 0, "Alfa and Ks above 0"],
    [n > least, `n above ${least}`],
    [AlfaW >= Alfa, "AlfaW at least as large as Alfa, or wetting would lie above drying"],
    [thsW > thr && thsW <= ths, "thr < thsW ≤ ths"],
    [
      tha === thr && thk === ths && Kk === Ks,
      "tha = thr, thk = ths and Kk = Ks: of the modified model, the lab has only thm",
    ],
  ];
  const unmet = demands.find(([met]) => !met);
  if (unmet) throw new InputError(place, `a material needs ${unmet[1]}`);
  return material;
}

export function readSoils(lines: Lines, count: number): Soils {
  const { hTab1, hTabN } = lines.skip().numbers("hTab1", "hTabN");
  const hydraulics = readHydraulics(lines);
  const { iKappa } = hydraulics.iHyst > 0 ? lines.skip().numbers("iKappa") : { iKappa: 1 };
  if (Math.abs(iKappa) !== 1) throw new InputError(lines.place, `iKappa must be 1 or −1, not ${iKappa}`);
  lines.skip();
  return {
    ...hydraulics,
    tabulated: Math.abs(hTab1) !== Math.abs(hTabN),
    startsOn: iKappa > 0 ? "imbibition" : "drainage",
    materials: Array.from({ length: count }, () =>
      checkMaterial(lines.row(...parametersOf(hydraulics)), hydraulics, lines.place),
    ),
  };
}
