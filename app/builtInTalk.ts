import type { Talk } from "../formats/session.ts";
import { example } from "./examples.ts";

/** The talk that the lab comes with. It is also the newcomer's tour. */
export const BUILT_IN_TALK: Talk = {
  version: 1,
  steps: [
    {
      title: "Heavy fluid on top of light",
      caption:
        "The heavy fluid sinks and the light one rises. Without hysteresis, a fan opens between two shocks and passes smoothly through x = 0.",
      charts: ["profile"],
      scenario: example("no-hysteresis"),
    },
    {
      title: "The classical solution is a picture of the flux",
      caption:
        "Stretch a string over h from S_B to S_T. Where it is straight there is a shock, and where it lies on h a fan. Capillarity has left no trace.",
      charts: ["flux", "fan"],
      scenario: example("no-hysteresis"),
    },
    {
      title: "But the top drains while the bottom imbibes",
      caption:
        "The two halves follow different capillary curves. Their pressures must meet at x = 0, so their saturations cannot.",
      charts: ["pressure"],
      scenario: example("paper-close"),
    },
    {
      title: "So a shock stands still",
      caption:
        "Equal flux and equal pressure on both sides fix the jump, from S^* to S_*. It does not fade as capillarity vanishes.",
      charts: ["profile"],
      scenario: example("paper-close"),
    },
    {
      title: "Move the curves apart, and half the column freezes",
      caption:
        "The top half finds a pressure between its curves. It passes fluid on at a steady rate, and its saturation never changes.",
      charts: ["profile", "pressure"],
      scenario: example("paper-far"),
    },
    {
      title: "Where it happens",
      caption:
        "Whenever the two states lie on opposite sides of the peak of h, with the heavier on top, hysteresis changes the outcome.",
      charts: ["map", "limits"],
      scenario: example("paper-far"),
    },
    {
      title: "As δ → 0, hysteresis stays",
      caption: "The runs close in on the hysteretic limit, and come no nearer to the classical one.",
      charts: ["delta"],
      scenario: example("paper-far"),
    },
    {
      title: "The scanning curves matter",
      caption:
        "With Lenhard and Parker's scanning curves the top half creeps instead of freezing. The shock still stands, at another height.",
      charts: ["profile", "pressure"],
      scenario: example("lenhard-parker"),
    },
  ],
};
