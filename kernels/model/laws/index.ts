import type { LawName } from "../scenario.ts";
import { extendedPlay } from "./extendedPlay.ts";
import type { HysteresisLaw } from "./law.ts";
import { lenhardParker } from "./lenhardParker.ts";
import { none } from "./none.ts";
import { play } from "./play.ts";

export const LAWS: Record<LawName, HysteresisLaw> = {
  none,
  play,
  "extended-play": extendedPlay,
  "lenhard-parker": lenhardParker,
};
