// The keywords of an Eclipse or OPM deck that the lab knows, by the shape of their data.

export const SECTIONS = ["RUNSPEC", "GRID", "EDIT", "PROPS", "REGIONS", "SOLUTION", "SUMMARY", "SCHEDULE"];

/** A value for each cell. The last few matter only as sources of COPY. */
export const FIELDS = [
  ...["PERMX", "PERMY", "PERMZ", "PORO", "NTG", "MULTPV", "DX", "DY", "DZ", "ACTNUM"],
  ...["SATNUM", "IMBNUM", "PVTNUM", "PRESSURE", "RS"],
  ...["MULTX", "MULTY", "FIPNUM", "EQLNUM", "MULTNUM", "FLUXNUM", "OPERNUM"],
];
/** The same, but needed only of a column. */
export const COLUMN_FIELDS = ["MULTZ", "MULTZ-", "SWAT", "SGAS"];

/** Keywords that are a word and no more. */
export const SWITCHES = [
  ...["METRIC", "FIELD", "LAB", "PVT-M", "OIL", "WATER", "GAS", "GASWAT", "DISGAS", "VAPOIL"],
  ...["CO2STORE", "CO2STOR", "H2STORE", "NOHYST", "NOGRAV"],
];

/** Records that each change a field within a box. */
export const EDITS = ["EQUALS", "COPY", "MULTIPLY", "ADD", "MAXVALUE", "MINVALUE"];
/** Edits that are not carried out, and the item that names the field that they change. */
export const OTHER_EDITS: Record<string, number> = {
  OPERATE: 0,
  OPERATER: 0,
  EQUALREG: 0,
  MULTIREG: 0,
  ADDREG: 0,
  COPYBOX: 0,
  COPYREG: 1,
};

/** Keywords that are not carried out either, and the fields that they change without naming them. */
export const SIDE_EFFECTS: Record<string, string[]> = {
  MULTREGP: ["MULTPV", "ACTNUM"],
  MINPVV: ["ACTNUM"],
  GDFILE: ["DZ"],
};

export const SATURATION_TABLES = [
  "SWOF",
  "SWOFLET",
  "SGOF",
  "SLGOF",
  "SGOFLET",
  "SWFN",
  "SGFN",
  "SGWFN",
  "GSF",
  "WSF",
] as const;

/** A record of numbers for each region. */
const TABLES: string[] = [
  ...SATURATION_TABLES,
  ...["SOF2", "SOF3", "DENSITY", "GRAVITY", "PVTW", "PVCDO", "PVDO", "PVDG", "PVTO", "PVTG"],
  ...["EQUIL", "RSVD", "PBVD", "ROCK"],
];

const SINGLES = [
  ...["DIMENS", "SPECGRID", "TABDIMS", "SATOPTS", "EHYSTR", "JFUNC", "BOX", "START", "RSCONST", "RSCONSTT"],
  ...["DXV", "DYV", "DZV", "GRIDUNIT", "MINPV", "MINPORV", "RTEMP", "RTEMPA", "SALINITY"],
  // Their words would pass for keywords.
  ...["ROCKOPTS", "EQLOPTS", "GRIDOPTS", "MAPUNITS"],
];
const COLUMN_SINGLES = ["TSTEP", "TIME"];

/** Requests for output, whose words are often those of keywords. */
const REPORTS = /^RPT(GRID|GRIDL|PROPS|REGS|SOL|RST|SCHED|INIT|ISOL)$/;

/**
 * `field`: numbers for cells. `tables`: records of numbers, up to the next keyword. `single`: one record.
 * `list`: records up to an empty one. The data of any other keyword are passed over.
 */
export type Shape = "field" | "tables" | "single" | "list";

export function shapeOf(keyword: string, column: boolean): Shape | undefined {
  if (FIELDS.includes(keyword) || (column && COLUMN_FIELDS.includes(keyword))) return "field";
  if (keyword === "ZCORN" || keyword === "COORD") return "field";
  if (TABLES.includes(keyword)) return "tables";
  if (SINGLES.includes(keyword) || REPORTS.test(keyword) || (column && COLUMN_SINGLES.includes(keyword)))
    return "single";
  if (
    EDITS.includes(keyword) ||
    keyword in OTHER_EDITS ||
    keyword === "PATHS" ||
    (column && keyword === "DATES")
  )
    return "list";
}
