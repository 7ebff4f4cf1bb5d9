import { looksLikeDeck } from "./deck.ts";
import { importDeck } from "./fromDeck.ts";
import { importRetention } from "./fromRetention.ts";
import type { Imported, ImportOptions } from "./options.ts";

export { looksLikeDeck };

/** A scenario from a retention table or from an Eclipse or OPM deck, whichever the text is. */
export function importData(text: string, name: string, options: ImportOptions): Imported {
  return (looksLikeDeck(text) ? importDeck : importRetention)(text, name, options);
}
