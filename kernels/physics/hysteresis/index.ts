import { extendedPlay } from "./extendedPlay.ts";
import { killough } from "./killough.ts";
import { koolParker } from "./koolParker.ts";
import type { Law, Parameter } from "./law.ts";
import { lenhardParker } from "./lenhardParker.ts";
import { none } from "./none.ts";
import { play } from "./play.ts";

/** Every law, in the menu's order. */
const LISTED = [none, play, extendedPlay, lenhardParker, killough, koolParker];

type KeysOf<Listed> = Listed extends { parameters: infer Parameters } ? keyof Parameters : never;

export type LawName = (typeof LISTED)[number]["name"];
export type ParameterName = KeysOf<(typeof LISTED)[number]>;

export const LAW_NAMES: LawName[] = LISTED.map(({ name }) => name);
export const LAWS = Object.fromEntries(LISTED.map((law) => [law.name, law])) as Record<LawName, Law<LawName>>;
export const PARAMETERS = Object.fromEntries(
  LISTED.flatMap(({ parameters }) => Object.entries(parameters)),
) as Record<ParameterName, Parameter>;
