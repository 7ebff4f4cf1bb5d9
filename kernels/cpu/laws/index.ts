import type { LawName } from "../../model/scenario.ts";
import { extendedPlay } from "./extendedPlay.ts";
import type { CpuLaw } from "./law.ts";
import { lenhardParker } from "./lenhardParker.ts";
import { none } from "./none.ts";
import { play } from "./play.ts";

export const CPU_LAWS: Record<LawName, CpuLaw> = {
  none: () => none,
  play: () => play,
  "extended-play": extendedPlay,
  "lenhard-parker": lenhardParker,
};
