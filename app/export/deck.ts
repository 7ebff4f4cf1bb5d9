import { writeDeck } from "../../formats/deck/export.ts";
import { writableColumn } from "../../formats/deck/unwritable.ts";
import { buildModel } from "../../kernels/model/build.ts";
import type { Scenario } from "../../kernels/scenario/schema.ts";
import { narrowed } from "../edits/width.ts";
import type { Lab } from "../state/lab.ts";
import { download, fileName } from "./download.ts";

/** The nearest scenario that a deck can hold, and the changes that lead to it. */
export function deckColumn(lab: Lab): { scenario: Scenario; changes: string[] } {
  const { model } = lab.analysis;
  const { scenario, changes } = writableColumn(model.plane ? buildModel(narrowed(lab)) : model);
  return { scenario, changes: model.plane ? ["no width", ...changes] : changes };
}

/** The lab runs what it saves, so that results can be checked against it. Saving again at another dx gives another mesh. */
export function saveDeck(lab: Lab): void {
  const { scenario, changes } = deckColumn(lab);
  const deck = writeDeck(buildModel(scenario));
  if (changes.length > 0) lab.open({ scenario, data: lab.session.data }, "still");
  download(fileName(lab, "", "DATA").toUpperCase(), [deck], "text/plain");
}
