// `npm run bench` runs every part; `npm run bench -- paper peer` runs those alone.
import { cpus } from "node:os";
import { crossings, estimates, plateaus } from "./accuracy.ts";
import { actions } from "./actions.ts";
import { adaptive, random } from "./adaptive.ts";
import { ensemble, fluidity, gpu } from "./browser.ts";
import { decks, problems, restart } from "./checking.ts";
import { columns, layered } from "./columns.ts";
import { paper, scale } from "./cpu.ts";
import { flow, storms, weather } from "./flow.ts";
import { gpuPlane, largePlanes, mainThread, resolvedFingers, silence } from "./largePlanes.ts";
import { peer } from "./peer.ts";
import { boxes, boxInFlow, fingering } from "./planes.ts";
import { intervals } from "./calibration.ts";
import { derived, relaxation } from "./relaxation.ts";
import { released } from "./released.ts";
import { pivoting, sharing } from "./sharing.ts";
import { thaw } from "./thaw.ts";

const parts = {
  paper,
  adaptive,
  random,
  crossings,
  estimates,
  plateaus,
  relaxation,
  derived,
  intervals,
  columns,
  layered,
  flow,
  storms,
  weather,
  sharing,
  pivoting,
  scale,
  peer,
  boxes,
  fingering,
  boxInFlow,
  thaw,
  problems,
  decks,
  restart,
  ensemble,
  fluidity,
  gpu,
  gpuPlane,
  largePlanes,
  resolvedFingers,
  silence,
  mainThread,
  actions,
  released,
};
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = asked.find((name) => !(name in parts));
if (unknown) {
  console.error(`There is no part "${unknown}"; use ${Object.keys(parts).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of asked) await parts[name]();
