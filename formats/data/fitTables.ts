import { fitRetention, sparseBranch } from "../../kernels/analysis/fitting/retention.ts";
import { InputError } from "../../kernels/errors.ts";
import type { RetentionFit } from "../../kernels/physics/retention/fitted.ts";
import { quote, show, suggest } from "../../kernels/text.ts";
import { choose } from "./choice.ts";
import { isHeader } from "./columns.ts";
import { fitWithOffset } from "./offset.ts";
import type { Tables } from "./open.ts";
import type { Fitted, ImportOptions } from "./options.ts";
import { listsParameters, readParameters } from "./parameters.ts";
import { readRetention, type Retention } from "./retention.ts";
import { ALL_ROWS, samplesIn } from "./samples.ts";
import { headersIn, isData, readSheet, rowsOf } from "./sheet.ts";

/** The one sheet whose header names a suction and a water content, or else the one with numbers. */
function sheetOf({ sheets, name }: Tables, wanted: string | undefined, notes: string[]): string {
  const names = [...sheets.keys()];
  if (wanted !== undefined || names.length === 1) return choose("sheet", wanted, names, name);
  const rows = [...sheets.values()].map(rowsOf);
  const filled = names.filter((_, n) => rows[n].some(({ cells }) => isData(cells)));
  const headed = names.filter(
    (sheet, n) => filled.includes(sheet) && rows[n].some(({ cells }) => isHeader(cells)),
  );
  const likely = headed.length > 0 ? headed : filled;
  if (likely.length !== 1) return choose("sheet", undefined, names, name);
  notes.push(`The retention data are on the sheet ${quote(likely[0])}.`);
  return likely[0];
}

/** Whether a θ_s of its own leaves the wetting branch clearly short of the drying one, and fits clearly better. */
function helps(plain: RetentionFit, { thetaS, imbibition, rmse }: RetentionFit): boolean {
  return thetaS - (imbibition?.thetaS ?? thetaS) > 0.02 * thetaS && rmse < 0.85 * plain.rmse;
}

function fitOf({ points }: Retention, options: ImportOptions, notes: string[]): RetentionFit {
  function fit(entrappedAir: boolean): RetentionFit {
    const through = (own: Retention["points"]): RetentionFit =>
      fitRetention(own, options.model ?? "vanGenuchten", {
        entrappedAir,
        ordered: options.crossing === false,
      });
    return points.some(({ suction }) => suction < 0) ? fitWithOffset(points, through) : through(points);
  }
  const plain = fit(options.entrappedAir === true);
  if (plain.offset)
    notes.push(
      `The capillary pressure changes sign, so it is fitted as a retention curve less ${show(plain.offset, 4)}.`,
    );
  if (!plain.drainage || !plain.imbibition) {
    if (options.entrappedAir === true)
      notes.push("There is one branch, so no entrapped air can be measured.");
    return plain;
  }
  const sparse = sparseBranch(points);
  if (sparse)
    notes.push(
      `The ${sparse === "drainage" ? "drying" : "wetting"} branch has too few points for its own n, so the two share one.`,
    );
  else if (options.crossing === false) notes.push("So that they cannot cross, the two branches share one n.");
  if (options.entrappedAir === true) return plain;
  let entrapped: RetentionFit;
  try {
    entrapped = fit(true);
  } catch (error) {
    if (error instanceof InputError) return plain;
    throw error;
  }
  if (!helps(plain, entrapped)) return plain;
  if (options.entrappedAir === "auto") return entrapped;
  notes.push(
    `Rewetting stops short, at θ = ${show(entrapped.imbibition?.thetaS ?? NaN)} against ${show(entrapped.thetaS)}. ` +
      `Allowing for entrapped air (--entrapped-air) would take the rmse from ${show(plain.rmse, 2)} to ${show(entrapped.rmse, 2)}.`,
  );
  return plain;
}

/** Finds the sheet and the sample that the options ask for, and fits them. */
export function fitTables(tables: Tables, options: ImportOptions): Fitted {
  const notes: string[] = [];
  const sheet = sheetOf(tables, options.sheet, notes);
  const name = tables.sheets.size > 1 ? `${tables.name}, sheet ${sheet}` : tables.name;
  const text = tables.sheets.get(sheet) ?? "";
  const sheets = { among: [...tables.sheets.keys()], chosen: sheet };
  const { columns = {} } = options;
  const headers = headersIn(text);
  const stray = Object.keys(columns).find((header) => !headers.includes(header));
  if (stray)
    throw new InputError("columns", `${name} has no column ${quote(stray)}; ${suggest(stray, headers)}`);
  if (listsParameters(headers.map((header) => (Object.hasOwn(columns, header) ? columns[header] : header)))) {
    const { sample, ...listed } = readParameters(
      readSheet(rowsOf(text), name, ALL_ROWS, [], columns),
      name,
      options,
    );
    return {
      ...listed,
      points: [],
      saturation: false,
      notes: [...notes, ...listed.notes],
      choices: { sheet: sheets, sample },
    };
  }
  const samples = samplesIn(text, name, columns);
  const among = [...samples.keys()];
  const sample = choose("sample", options.sample, among, name);
  const retention = readRetention([...samples.values()][among.indexOf(sample)], name, options);
  if (among.length > 1)
    notes.push(
      `This is ${quote(sample)}, sample ${among.indexOf(sample) + 1} of ${among.length}, with ${retention.points.length} points.`,
    );
  notes.push(...retention.notes);
  return {
    ...retention,
    fit: fitOf(retention, options, notes),
    notes,
    choices: { sheet: sheets, sample: { among, chosen: sample } },
  };
}
