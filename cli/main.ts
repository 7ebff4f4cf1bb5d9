#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { InputError, messageOf } from "../kernels/errors.ts";
import { CURVES } from "../kernels/physics/retention/index.ts";
import { numberOption, tell } from "./io.ts";
import { version } from "../package.json";

// Each command is loaded when it is called, so that none pays for another's libraries at start-up.

const BAD_INPUT = 2;
const WITHOUT = [
  "--without <processes>",
  "leave out what a HYDRUS project has and the lab lacks, as in roots,snow",
] as const;
const SCENARIO = ["<file>", "a scenario in JSON, or - for standard input"] as const;

const number =
  (flag: string) =>
  (text: string): number =>
    numberOption(text, flag);
const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const withTableOptions = (command: Command): Command =>
  command
    .option("--sheet <name>", "which sheet of a workbook, by name or number")
    .option(
      "--column <header=name>",
      'read a column under another header, as in "Sr=saturation"; may be repeated',
      repeated,
    );
const withFitOptions = (command: Command): Command =>
  withTableOptions(command)
    .option("--unit <unit>", "a table's unit of suction (cm, kPa, …), or a deck's METRIC, FIELD or LAB")
    .option("--bulk-density <g/cm3>", "for water contents by mass", number("--bulk-density"))
    .option("--sample <name>", "which of several samples, by name or number")
    .addOption(
      new Option("--model <name>", "the curve to fit").choices(Object.keys(CURVES)).default("vanGenuchten"),
    )
    .option("--entrapped-air", "give the wetting branch a θ_s of its own")
    .option("--no-crossing", "keep the wetting branch below the drying one");

const backendOption = (): Option =>
  new Option("--backend <kernel>", "gpu needs a runtime with WebGPU, such as Deno")
    .choices(["cpu", "gpu"])
    .default("cpu");

const quantityOption = (): Option =>
  new Option("--quantity <name>", "what the values are, where a file does not say").choices([
    "S",
    "Sw",
    "Sn",
    "theta",
  ]);

const program = new Command("capillary-lab")
  .description("Gravity segregation with capillary hysteresis: theory and simulation.")
  .version(version)
  .exitOverride();

program
  .command("predict")
  .description("print the vanishing-capillarity limit")
  .argument(...SCENARIO)
  .option("--json", "print JSON instead of a report")
  .option("--observed", "the limit that runs approach at this τ/δ, in place of the paper's")
  .option("--xi <list>", "sample S at these x/t, or in a level column x/√t, as in --xi=-0.2,0.1")
  .addOption(
    new Option("--profiles", "print t,x,S as CSV: means over the cells, at the times").conflicts([
      "json",
      "xi",
    ]),
  )
  .action(async (file, options) => (await import("./predict.ts")).predict(file, options));

withTableOptions(program.command("run"))
  .description("simulate, and print t,x,S,p,S_limit as CSV, or for a plane t,x,y,S,p")
  .argument(...SCENARIO)
  .option("--plot <file.svg>", "also draw what is printed")
  .option("--overlay <file>", "a measured profile, to draw and to report the distance from")
  .option("--cells", "print the solver's own cells, with their widths, in place of equal ones")
  .addOption(
    new Option("--balance", "print inflow, outflow, runoff and storage against time instead").conflicts([
      "cells",
      "overlay",
    ]),
  )
  .addOption(
    new Option(
      "--depths <list>",
      "print S and p against time at these depths below the top instead",
    ).conflicts(["cells", "overlay", "balance"]),
  )
  .option("--observed", "compare with the limit that runs approach at this τ/δ, in place of the paper's")
  .option("--check", "estimate the run's own error, and print it as a last column")
  .option(
    "--tolerance <distance>",
    "check, and refine until the error is under this at every time",
    number("--tolerance"),
  )
  .option("--mean", "of a plane, print the means across the width")
  .option("--vtk <file>", "of a plane, also write a .vtk or .vti file for ParaView")
  .addOption(backendOption())
  .option("-q, --quiet", "no progress and no summary")
  .action(async (file, options) => (await import("./run.ts")).run(file, options));

program
  .command("converge")
  .description("measure the distance from the limit as δ shrinks, with τ in proportion")
  .argument(...SCENARIO)
  .option("--deltas <list>", "the values of δ (default: 4, 2, 1 and 1/2 times the scenario's)")
  .addOption(new Option("--mesh", "refine dx at fixed δ instead").conflicts("deltas"))
  .option("--json", "print JSON instead of a table")
  .action(async (file, options) => (await import("./converge.ts")).converge(file, options));

program
  .command("sweep")
  .description("run every combination of some fields on all cores, one CSV row a run")
  .argument(...SCENARIO)
  .requiredOption(
    "--vary <field=values>",
    "a list, delta=1,0.5, or a range, initial.top=0.5:0.9:5; may be repeated",
    repeated,
  )
  .option("--out <file.csv>", "write here, and resume if the file holds part of this sweep")
  .option("--shard <k/n>", "run only part k of n, counted from 1")
  .addOption(backendOption())
  .option("--jobs <count>", "how many runs at once (default: one a core)")
  .action(async (file, options) => (await import("./sweep.ts")).sweep(file, options));

withFitOptions(program.command("fit"))
  .description("fit drying and wetting curves to a retention table")
  .argument("<file>", "CSV, TSV or .xlsx, or - for standard input")
  .option("--json", "print JSON instead of a report")
  .action(async (file, options) => (await import("./data.ts")).fit(file, options));

withFitOptions(program.command("import"))
  .description(
    "print a scenario in physical units, from a retention table, an Eclipse or OPM deck, or a HYDRUS-1D project",
  )
  .argument(
    "[file]",
    "a table, a workbook, a deck, an include file, a folder or a zip, or - for standard input",
  )
  .option("--file <name>", "which of several projects or decks in a folder or zip, by name or number")
  .option(...WITHOUT)
  .option("--texture <name>", 'a typical soil in place of a file, such as loam or "silty clay"')
  .option("--ratio <number>", "p_d/p_i, to supply a missing curve", number("--ratio"))
  .option("--permeability <quantity>", 'such as "500 mD", or a conductivity such as "2440 cm/day"')
  .option("--porosity <fraction>", "where the file gives none", number("--porosity"))
  .option("--keyword <name>", "which of a deck's saturation tables, such as SWOF or SGOF")
  .option(
    "--drainage <number>",
    "which of the keyword's tables is drainage (default: as SATNUM says)",
    number("--drainage"),
  )
  .option("--imbibition <number>", "which is imbibition", number("--imbibition"))
  .option("--pressure <quantity>", "at which a deck's fluids are taken (default: its datum pressure)")
  .option("--temperature <°C>", "of a storage deck's fluids (default: its RTEMP)", number("--temperature"))
  .option("--entry-pressure <quantity>", 'a Brooks–Corey curve for a deck without one, such as "0.1 bar"')
  .action(async (file, options) => (await import("./data.ts")).importFile(file, options));

withTableOptions(program.command("verify"))
  .description("measure how far another solver is from the lab's run and from the limit, and its order")
  .argument("<scenario>", "a scenario, or anything that import takes")
  .argument(
    "<files...>",
    "its results, for each mesh: CSV, .xlsx, Tecplot, HYDRUS's outputs or restart files",
  )
  .option("--positions <reading>", "how a table's positions lie in the column, if verify asks")
  .option("--average", "average the rows that share a position and a time")
  .option("--keyword <name>", "which of a deck's saturation tables, such as SWOF or SGOF")
  .option(...WITHOUT)
  .option("--json", "print JSON instead of a report")
  .option(
    "--tolerance <distance>",
    "exit with 1 if the finest mesh is further from the run at any time",
    number("--tolerance"),
  )
  .option("--plot <file.svg>", "draw distance against dx, or a lone file over the run and the limit")
  .addOption(quantityOption())
  .action(async (scenario, files, options) => (await import("./verify.ts")).verify(scenario, files, options));

withTableOptions(program.command("calibrate"))
  .description("set a run against measurements, and fit fields of its scenario to them")
  .argument("<scenario>", "a scenario, or a HYDRUS project, whose FIT.IN may hold the data")
  .argument("[data...]", "readings: time, depth and theta, or a column for each probe")
  .option(
    "--free <path[=low:high]>",
    "a field to fit, such as capillary.imbibition.a; may be repeated",
    repeated,
  )
  .option("--laws", "fit under each hysteresis law, and rank them")
  .option("--out <file>", "write the fitted scenario")
  .option("--json", "print JSON instead of a report")
  .addOption(quantityOption())
  .option("--start <date>", "when the run starts, in a file of dates (default: its first row)")
  .option("--jobs <count>", "how many runs go at once (default: one for each core)")
  .option(...WITHOUT)
  .action(async (scenario, data, options) =>
    (await import("./calibrate.ts")).calibrate(scenario, data, options),
  );

program
  .command("export")
  .description("print a scenario as another simulator's input")
  .argument("<scenario>", "a scenario, or anything that import takes")
  .requiredOption("--deck", "a closed column for OPM Flow")
  .option("--cells <count>", "how many cells (default: as column.dx gives, or 400)", number("--cells"))
  .action(async (scenario, options) => (await import("./verify.ts")).exportDeck(scenario, options));

program
  .command("serve")
  .description("serve the lab's page on 127.0.0.1")
  .option("--port <number>", "the port (default: 4173, or any free one)")
  .option("--open", "open it in the browser")
  .action(async (options) => (await import("./serve.ts")).serve(options));

// A reader such as `head` may close the pipe when it has had enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") tell(`error: cannot write the output: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else {
    tell(`error: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
});
