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
      title: "Now let capillarity vanish",
      caption:
        "At δ = 10⁻⁶, on a mesh that expands with the waves, the run lies on the paper's limit. The shock is still there.",
      charts: ["profile"],
      scenario: example("vanishing"),
    },
    {
      title: "But runs can reach another limit",
      caption:
        "In a measured sand the shock passes a quarter more flux than the paper says. The dotted limit is measured, not derived.",
      charts: ["profile"],
      scenario: example("sand"),
    },
    {
      title: "Because a thin layer freezes",
      caption:
        "Cells that overshoot at the start stay frozen. The pressure falls across them, by a step that does not shrink with δ.",
      charts: ["layer", "layer-pressure"],
      scenario: example("frozen-layer"),
    },
    {
      title: "Six decades of δ",
      caption:
        "The runs come no nearer to the classical solution, stop short of the paper's limit, and close in on the observed one.",
      charts: ["delta"],
      scenario: example("frozen-layer"),
    },
    {
      title: "The scanning curves matter",
      caption:
        "With Lenhard and Parker's scanning curves the top half creeps instead of freezing. The shock still stands, at another height.",
      charts: ["profile", "pressure"],
      scenario: example("lenhard-parker"),
    },
    {
      title: "Two rocks are the same construction",
      caption:
        "Each half has its own flux and its own curve. Equal flux and equal pressure still fix the jump.",
      charts: ["profile", "flux"],
      scenario: example("two-rocks"),
    },
    {
      title: "CO₂ pools, then breaks through",
      caption:
        "A tight layer holds the light fluid back until the column beneath it is tall enough to pass the entry pressure.",
      charts: ["profile"],
      scenario: example("co2-breakthrough"),
    },
    {
      title: "And a rising plume leaves a trail",
      caption:
        "Where the wetting phase returns, it cuts part of the light fluid off. That part never moves again.",
      charts: ["profile", "trapped"],
      scenario: example("rising-plume"),
    },
  ],
};
