import type { TemplateResult } from "lit";
import type { View } from "../../formats/session.ts";
import type { Lab } from "../state/lab.ts";
import { compareView } from "./compareView.ts";
import { convergeView } from "./convergeView.ts";
import { dataView } from "./dataView.ts";
import { flowView } from "./flowView.ts";
import { measureView } from "./measureView.ts";
import { paperView } from "./paperView.ts";
import { regimesView } from "./regimesView.ts";
import { relaxationView } from "./relaxationView.ts";
import { shocksView } from "./shocksView.ts";
import { speedView } from "./speedView.ts";
import { talkView } from "./talkView.ts";

/** Every view but the first. */
export const OTHER_VIEWS: Record<Exclude<View, "lab">, (lab: Lab) => TemplateResult> = {
  flow: flowView,
  paper: paperView,
  shocks: shocksView,
  regimes: regimesView,
  relaxation: relaxationView,
  compare: compareView,
  converge: convergeView,
  data: dataView,
  measure: measureView,
  speed: speedView,
  talk: talkView,
};
