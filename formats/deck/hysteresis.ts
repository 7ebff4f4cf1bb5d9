import { listed, recordOf, type Deck } from "./deck.ts";
import { numberAt, wordAt } from "./record.ts";

/** What SATOPTS and EHYSTR ask for. */
export interface Hysteresis {
  pressure: boolean;
  permeability: boolean;
  /** Killough's ε, in true saturation. */
  curvature: number;
  /** Whether the wetting phase takes its permeability from the imbibition table throughout. */
  imbibingWetting: boolean;
  /** Where the lab departs from it. */
  notes: string[];
}

function departures(model: number, trappingParameter: number): string[] {
  const asked = [
    model <= 1 && "Carlson's scanning curves",
    model === 4 && "hysteresis of the wetting phase too",
    model >= 5 && model <= 7 && "an oil-wet model",
    model > 7 && "Jargon's scanning curves",
    model >= 2 && model <= 4 && trappingParameter !== 0 && `Land's rule modified by a = ${trappingParameter}`,
  ].filter(Boolean);
  return asked.length === 0
    ? []
    : [
        `EHYSTR asks for ${asked.join(" and ")}. The lab has Land's plain rule, and Killough's curves for the non-wetting phase alone.`,
      ];
}

export function hysteresisOf(deck: Deck, notes: string[]): Hysteresis | null {
  const { keywords } = deck;
  const record = recordOf(deck, "EHYSTR");
  const options = recordOf(deck, "SATOPTS")?.items.flatMap((item) => item?.toUpperCase() ?? []) ?? [];
  const switchedOn = options.includes("HYSTER");
  const others = options.filter((option) => option !== "HYSTER");
  if (others.length > 0) notes.push(`Of SATOPTS, only HYSTER is applied, and not ${listed(others)}.`);
  // An include file on its own has no RUNSPEC in which to switch it on.
  if (keywords.has("NOHYST") || !(switchedOn || (record && !keywords.has("RUNSPEC")))) {
    if (record || keywords.has("IMBNUM"))
      notes.push(
        "The deck does not switch hysteresis on with SATOPTS, so EHYSTR and IMBNUM are idle, as in the simulators.",
      );
    return null;
  }
  if (!keywords.has("IMBNUM"))
    notes.push(
      "The deck has no IMBNUM, so each rock imbibes on its drainage table, as in Flow. Choose an imbibition table to change that.",
    );
  const model = numberAt(record, 1) ?? 0;
  const scope = wordAt(record, 4) ?? "BOTH";
  const permeability = scope !== "PC" && model >= 0;
  return {
    pressure: scope !== "KR",
    permeability,
    curvature: numberAt(record, 0) || 0.1,
    imbibingWetting: permeability && (model === 1 || model === 3),
    notes: [
      ...(permeability ? departures(model, numberAt(record, 3) ?? 0.1) : []),
      ...(wordAt(record, 5) === "NEW"
        ? ["EHYSTR asks for a new curve at each turn, but the lab retraces the last."]
        : []),
    ],
  };
}
