/** Input past any of these is refused before work starts. docs/scenario.md and docs/data.md list them. */
export const LIMITS = {
  cells: 2_000_000,
  planeCells: 4_000_000,
  lenses: 100,
  steps: 5_000_000,
  times: 1000,
  layers: 200,
  /** Of the initial saturation. */
  jumps: 200,
  /** Of the ends or the total flux. */
  changes: 10_000,
  /** The least δ on an adaptive mesh, and how many widths of a front its waves may travel. */
  delta: 1e-8,
  frontWidths: 1e13,
  /** How many times finer than usual an adaptive mesh may be. */
  refinement: 16,
  /** Cells × output times: what one run may hand back. */
  outputValues: 20_000_000,
  /** Of another solver: its files, and the cells × times that are kept of each. */
  comparedFiles: 20,
  comparedValues: 4_000_000,
  /** Of a calibration. */
  readings: 200_000,
  freeParameters: 30,
  tableRows: 10_000,
  formulaLength: 1000,
  formulaDepth: 32,
  sweepRuns: 1_000_000,
  fileBytes: 20_000_000,
  /** A workbook's sheets, once unpacked. */
  workbookBytes: 50_000_000,
  /** Rows × columns, up to a sheet's last value. */
  sheetCells: 5_000_000,
  /** A deck is streamed, so it may be larger: with all that it includes. */
  deckBytes: 2_000_000_000,
  includeDepth: 20,
  includes: 10_000,
  zipBytes: 100_000_000,
  /** Of a larger grid, evenly spread cells are kept. */
  gridCells: 2_000_000,
} as const;
