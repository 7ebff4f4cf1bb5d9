import { writeDeck } from "../../formats/deck/export.ts";
import type { Lab } from "../state/lab.ts";
import { download, fileName } from "./download.ts";

/** Its cells are those of column.dx, so that saving again at another dx gives another mesh. */
export function saveDeck(lab: Lab): void {
  download(fileName(lab, "", "DATA").toUpperCase(), [writeDeck(lab.analysis.model)], "text/plain");
}
