import { SIMULATOR_PROFILES } from "../../formats/data/source.ts";
import { checkSize, decodeText } from "../../formats/decode.ts";
import { findProvenance } from "../../formats/link.ts";
import { parseTalk } from "../../formats/session.ts";
import { within } from "../../kernels/errors.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { isRecord } from "../../kernels/scenario/checks.ts";
import { LIMITS } from "../../kernels/scenario/limits.ts";
import { parseScenario } from "../../kernels/scenario/validate.ts";
import { checkingOf } from "./checking.ts";
import { importsOf } from "./imports.ts";
import type { Lab } from "./lab.ts";
import { type Dropped, keepLot } from "./lots.ts";

// Whatever users bring: scenarios, talks, exported figures, retention tables, decks and results.

const isJson = (text: string, name: string): boolean =>
  /^\s*(\/\/.*\s+)*\{/.test(text) || /\.json$/i.test(name);

async function bytesOf(file: File): Promise<Uint8Array> {
  checkSize(file.size, file.name);
  return new Uint8Array(await file.arrayBuffer());
}

/** On the Compare view all is taken for results, but a lone file that says by its name that it holds a scenario. */
function areResults({ session }: Lab, items: Dropped[]): boolean {
  const named = (pattern: RegExp): boolean =>
    items.some((item) => item instanceof File && pattern.test(item.name));
  if (session.view === "compare") return items.length > 1 || !named(/\.(json|svg|png|mp4|webm|data|in)$/i);
  return named(SIMULATOR_PROFILES) && !named(/\.in$/i);
}

export async function addReadings(lab: Lab, items: Dropped[]): Promise<void> {
  const { key, remark } = await keepLot(items, lab.ownsPage);
  const { measured = { lots: [], answers: {} } } = lab.session;
  lab.set({ view: "measure", measured: { ...measured, example: undefined, lots: [...measured.lots, key] } });
  lab.tell(remark);
}

/** Opens files as whatever they turn out to be. */
export async function openDropped(lab: Lab, items: Dropped[]): Promise<void> {
  const [file] = items;
  if (areResults(lab, items)) return checkingOf(lab).add(items);
  const areTables = items.every(
    (item) => item instanceof File && /\.(csv|tsv|txt|dat|xlsx)$/i.test(item.name),
  );
  if (lab.session.view === "measure" && areTables) return addReadings(lab, items);
  const whole = items.length === 1 && file instanceof File && !/\.(xlsx?|xlsm|ods|zip)$/i.test(file.name);
  if (!whole || (file.size > LIMITS.fileBytes && !isJson("", file.name)))
    return importsOf(lab).openFiles(items);
  const bytes = await bytesOf(file);
  const exported = isJson("", file.name) ? null : findProvenance(bytes);
  if (!exported) return openText(lab, decodeText(bytes, file.name), file.name);
  lab.open({ scenario: exported.scenario, overlay: undefined });
  lab.tell(`Opened the scenario that ${file.name} was made from.`);
}

export async function openText(lab: Lab, text: string, name: string): Promise<void> {
  if (!isJson(text, name)) return importsOf(lab).openFiles([new File([text], name)]);
  const document = (await import("../../formats/readJson.ts")).readJson(text, name);
  if (!isRecord(document) || !("steps" in document))
    return lab.open({ scenario: parseScenario(document), overlay: undefined });
  const talk = parseTalk(document);
  talk.steps.forEach(({ scenario }, n) => within(`steps.${n}.scenario`, () => buildModel(scenario)));
  // Like one in a link, it takes the place of the user's own talk only when they say so.
  if (lab.ownTalk) lab.set({ talk, view: "talk" });
  else lab.keepTalk(talk, { view: "talk" });
}
