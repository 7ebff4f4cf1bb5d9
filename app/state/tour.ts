import type { Session, Talk, TalkStep } from "../../formats/session.ts";
import { example, exampleSession } from "../examples.ts";

/** The talk in hand, the index of the step on show if there is one, and how an address names each step. */
export interface Programme {
  talk: Talk;
  index: number | undefined;
  nameOf: (index: number) => Session["step"];
}

/** The talk that the lab comes with, which is also the newcomer's tour. Links hold these names, so none may go. */
const STEPS: Record<string, TalkStep> = {
  question: {
    title: "Heavy fluid on light: how do they trade places?",
    caption:
      "Capillarity acts over millimetres, and gravity over metres. So classical theory drops it, and finds two fronts and a smooth fan. Is that safe?",
    charts: ["profile"],
    scenario: example("no-hysteresis"),
    controls: ["states"],
    notes:
      "S is the share of heavy fluid, and x points down. Blue is the simulation, and dashed the theory. Point at x = 0: nothing happens there.",
  },
  classical: {
    title: "The classical answer needs only the flux",
    caption:
      "Stretch a string over h from S_B to S_T. Where it is straight there is a front, and where it lies on h a fan. Capillarity has left no trace.",
    charts: ["flux", "fan"],
    scenario: example("no-hysteresis"),
    controls: ["states"],
    notes:
      "Slopes of the string are speeds. The fan passes over the peak of h, so x = 0 carries the greatest flux that there is.",
  },
  "two-curves": {
    title: "But the top drains while the bottom imbibes",
    caption:
      "The two halves follow different capillary curves. Their pressures must meet at x = 0, so their saturations cannot.",
    charts: ["pressure"],
    scenario: example("paper-close"),
    controls: ["states"],
    notes:
      "Each dot is a cell. The purple bar joins the two cells at x = 0: one pressure, and two saturations. This is Mitra and van Duijn's observation.",
  },
  "stationary-shock": {
    title: "So a shock stands still",
    caption:
      "Equal flux and equal pressure on its two sides fix the jump. Less fluid passes than classical theory says.",
    charts: ["profile"],
    scenario: example("paper-close"),
    controls: ["hysteresis"],
    notes:
      "Switch hysteresis off, and the run falls back on the classical solution. The solver never sees the theory.",
  },
  vanishing: {
    title: "It stays as capillarity vanishes",
    caption:
      "δ weighs capillarity against gravity. As it goes to 0 the fronts sharpen, and the jump keeps its height.",
    charts: ["profile"],
    scenario: example("vanishing"),
    controls: ["delta"],
    notes:
      "Drag δ up to 1, and back down to a millionth. Both curves shrink with δ, but the states that share a pressure do not change.",
  },
  "frozen-half": {
    title: "Move the curves apart, and half the column freezes",
    caption:
      "The top finds a pressure between its curves. It passes fluid on at a steady rate, and its saturation never changes.",
    charts: ["profile", "pressure"],
    scenario: example("paper-far"),
    controls: ["curves"],
    notes:
      "Lower the drainage curve until the top starts to move. If asked about the start: only a step that is sharp on the scale of δ does this.",
  },
  laws: {
    title: "Does it hang on one model of hysteresis?",
    caption:
      "No. With sloped scanning curves the top creeps instead of freezing, and the shock still stands.",
    charts: ["profile", "pressure"],
    scenario: example("lenhard-parker"),
    controls: ["law"],
    notes:
      "Killough's law is the reservoir simulators', and Kool and Parker's is HYDRUS's. Each has its own dashed limit.",
  },
  "frozen-layer": {
    title: "Is the theory the whole story?",
    caption:
      "Not always. A thin layer can freeze at the start. Runs then stop short of the paper's limit, and close in on another, which is measured.",
    charts: ["layer", "delta"],
    scenario: example("frozen-layer"),
    notes:
      "The layer thins with δ, but the fall in pressure across it does not. No δ brings the run nearer to the classical solution. This is numerical evidence, and no proof.",
  },
  relaxation: {
    title: "And if the pressure lags?",
    caption:
      "With relaxation a front overshoots: first in a thin tip, then in a plateau that grows. Its travelling wave says which, and how high.",
    charts: ["profile", "overshoot"],
    scenario: example("plateau-with-hysteresis"),
    controls: ["tau"],
    notes:
      "Drag τ down to 0 and back, or drag the point on the map. The run stays on the dashed line, which is derived. The paper's limit is the dotted one.",
  },
  sand: {
    title: "In a real sand, it holds the rain back",
    caption:
      "Five minutes of rain on measured curves, and an hour to drain. The wet top must dry along a higher curve, so it keeps its water.",
    charts: ["profile"],
    ...exampleSession("rain-on-sand"),
    controls: ["hysteresis", "flow"],
    notes:
      "Richards' equation, on a sand from the UNSODA database. Without hysteresis the water goes deeper. The dashed limit has no capillarity, and so nothing to hold it back.",
  },
  breakthrough: {
    title: "CO₂ pools, then breaks through",
    caption:
      "A tight layer holds the light fluid back until the column beneath it is tall enough to pass the entry pressure.",
    charts: ["profile"],
    scenario: example("co2-breakthrough"),
  },
  plume: {
    title: "Underground, it traps a rising plume",
    caption: "Where the water returns, it cuts part of the gas off. That part never moves again.",
    charts: ["profile", "trapped"],
    scenario: example("rising-plume"),
    controls: ["delta"],
    notes:
      "This is hysteresis in the permeability, by Land's rule. The dashed limit comes from front tracking, which takes any column.",
  },
  "second-dimension": {
    title: "Does the frozen half survive a second dimension?",
    caption:
      "Heavy on light is unstable. Yet the shock stays pinned to a wavy interface, until the waves are about 0.6 δ high. Then the top thaws.",
    charts: ["plane", "profile"],
    scenario: example("half-survives"),
    followsMachine: true,
    controls: ["amplitude", "field"],
    notes:
      "Show the state, and raise the waves to 1. The manual maps this for each law and for several wavelengths.",
  },
  fingers: {
    title: "And the same model makes fingers",
    caption:
      "Relaxation makes a wetting front overshoot, and it breaks up. Hysteresis keeps each finger from spreading.",
    charts: ["plane", "profile"],
    scenario: example("fingers"),
    followsMachine: true,
    controls: ["hysteresis", "relaxation", "field"],
    notes:
      "Without τ the front stays flat. Without hysteresis the fingers blur. Models with one curve in equilibrium can make neither the shock nor the fingers.",
  },
};

/** Steps that only a link leads to. */
const ASIDES = ["breakthrough"];

/** Links may also give a step by its index in this list, which is therefore fixed. */
const NUMBERED = [
  "question",
  "classical",
  "two-curves",
  "stationary-shock",
  "vanishing",
  "frozen-half",
  "laws",
  "frozen-layer",
  "sand",
  "plume",
  "second-dimension",
  "fingers",
  "breakthrough",
  "plume",
];

/** The tour, open at a step or at none. */
export function tourAt(step: Session["step"]): Programme {
  const wanted = typeof step === "number" ? NUMBERED[step] : step;
  const names = Object.keys(STEPS).filter((name) => name === wanted || !ASIDES.includes(name));
  const index = names.findIndex((name) => name === wanted);
  return {
    talk: { version: 1, steps: names.map((name) => STEPS[name]) },
    index: index < 0 ? undefined : index,
    nameOf: (n) => names[n],
  };
}
