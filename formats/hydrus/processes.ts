import { InputError } from "../../kernels/errors.ts";
import { choiceAmong } from "../data/options.ts";

// What a project may have that changes its flow of water, and that the lab has no model of.

/** By the name that `--without` takes: what it is, and what takes its place if it is left out. */
const PROCESSES = {
  roots: ["root water uptake", "nothing transpires"],
  snow: ["snow", "all precipitation is rain"],
  heat: ["hydraulic properties that depend on temperature", "they are those of 20 °C"],
  vapour: ["vapour flow", "only liquid flows"],
  meteo: ["evaporation from meteorological data", "only ATMOSPH.IN's applies"],
  irrigation: ["triggered irrigation", "there is none"],
  interception: ["interception", "all rain reaches the soil"],
  variation: ["rates or heads that vary within a record", "each record is steady"],
  cycles: ["repeated records", "they are passed once"],
  ponding: ["water stored on the surface", "excess rain runs off at once"],
  drains: ["drainage that follows the water table", "the bottom passes none of it"],
  scaling: ["scaling factors", "they are all 1"],
  branches: ["a branch of its own for each node", "all start on iKappa's"],
} as const;

export type Process = keyof typeof PROCESSES;
const NAMES = Object.keys(PROCESSES) as Process[];

/** Whether a project has a process, and the switch that says so. */
export type Switch = [on: boolean, process: Process, name: string];

/** The project has processes that the user has not agreed to leave out. `processes` are all that it has. */
export class ProcessError extends InputError {
  constructor(
    readonly problem: string,
    readonly processes: Process[],
  ) {
    super("without", `${problem} To go on, give --without ${processes.join(",")}`);
  }
}

const list = new Intl.ListFormat("en-GB");

/** The sentence that says what is left out, or undefined if nothing is. Throws unless `without` names it all. */
export function leaveOut(switches: Switch[], without = ""): string | undefined {
  const agreed = without
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((name) => choiceAmong(name, NAMES, "without"));
  const on = switches.filter(([isOn]) => isOn);
  const found = NAMES.filter((name) => on.some(([, process]) => process === name));
  const named = (name: Process): string =>
    `${PROCESSES[name][0]} (${on.flatMap(([, process, flag]) => (process === name ? flag : [])).join(", ")})`;
  const open = found.filter((name) => !agreed.includes(name));
  if (open.length > 0)
    throw new ProcessError(
      `The project has ${list.format(open.map(named))}, which the lab does not model.`,
      found,
    );
  if (found.length === 0) return undefined;
  return `Left out: ${found.map((name) => `${PROCESSES[name][0]}, so ${PROCESSES[name][1]}`).join("; ")}.`;
}
