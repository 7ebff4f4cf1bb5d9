// One colour and dash for each meaning. The hues are Okabe and Ito's, which colour-blind viewers tell apart.

const LIGHT = {
  paper: "#ffffff",
  ink: "#1c2127",
  muted: "#59636e",
  faint: "#a3abb5",
  grid: "#e9ecf0",
  blue: "#0072b2",
  sky: "#56b4e9",
  green: "#00875f",
  vermilion: "#c94f00",
  purple: "#b24d8a",
  amber: "#c98a00",
  sand: "#f6e7c5",
};

export type Palette = typeof LIGHT;
export type Theme = "light" | "dark";

export const PALETTES: Record<Theme, Palette> = {
  light: LIGHT,
  dark: {
    paper: "#161b22",
    ink: "#e8ecf1",
    muted: "#a2adb9",
    faint: "#687380",
    grid: "#252c35",
    blue: "#56b4e9",
    sky: "#3a7fae",
    green: "#2fc79a",
    vermilion: "#ff8a47",
    purple: "#e594c2",
    amber: "#f0b93c",
    sand: "#3b3424",
  },
};

export interface Style {
  colour: keyof Palette;
  /** A line's width, and a dot's radius. */
  width: number;
  dash?: number[];
  opacity?: number;
}

const STYLES = {
  run: { colour: "blue", width: 2.6 },
  earlier: { colour: "sky", width: 2 },
  preview: { colour: "blue", width: 2.6, opacity: 0.55 },
  ghost: { colour: "blue", width: 2, opacity: 0.25 },
  cells: { colour: "blue", width: 2.1 },
  manyCells: { colour: "blue", width: 1.3, opacity: 0.45 },
  earlierCells: { colour: "sky", width: 3.4 },
  limit: { colour: "ink", width: 1.5, dash: [6, 4] },
  paper: { colour: "vermilion", width: 1.7, dash: [2, 3] },
  tip: { colour: "ink", width: 3.4 },
  tipStem: { colour: "ink", width: 1.2 },
  trapped: { colour: "amber", width: 0, opacity: 0.4 },
  boundary: { colour: "muted", width: 1, opacity: 0.6 },
  otherCurve: { colour: "muted", width: 1.6, dash: [2, 2.5] },
  otherImbibition: { colour: "green", width: 1.4, dash: [2, 2.5] },
  otherDrainage: { colour: "vermilion", width: 1.4, dash: [2, 2.5] },
  classical: { colour: "faint", width: 1.5 },
  curve: { colour: "ink", width: 1.6 },
  shock: { colour: "ink", width: 1.5, dash: [6, 4] },
  rarefaction: { colour: "amber", width: 4 },
  characteristic: { colour: "amber", width: 1.1 },
  stationary: { colour: "purple", width: 2.6 },
  imbibition: { colour: "green", width: 1.8 },
  drainage: { colour: "vermilion", width: 1.8, dash: [9, 2.5] },
  imbibitionData: { colour: "green", width: 3 },
  drainageData: { colour: "vermilion", width: 3 },
  band: { colour: "faint", width: 0, opacity: 0.22 },
  spread: { colour: "blue", width: 0, opacity: 0.18 },
  lens: { colour: "ink", width: 1.2 },
  streamline: { colour: "ink", width: 0.9, opacity: 0.6 },
  sketch: { colour: "vermilion", width: 2.6 },
  guide: { colour: "muted", width: 1, dash: [1.5, 3] },
  point: { colour: "ink", width: 3.2 },
  state: { colour: "purple", width: 4 },
  here: { colour: "ink", width: 5.5 },
  mismatch: { colour: "ink", width: 1.8 },
  path: { colour: "amber", width: 2.6 },
  overlay: { colour: "vermilion", width: 2 },
  thaw0: { colour: "ink", width: 1.6, dash: [2, 3] },
  thaw1: { colour: "ink", width: 1.6, dash: [7, 3] },
  thaw2: { colour: "ink", width: 2 },
  pin0: { colour: "amber", width: 1.8 },
  pin1: { colour: "green", width: 1.8, dash: [10, 3] },
  pin2: { colour: "purple", width: 1.8, dash: [2, 3] },
  pin3: { colour: "vermilion", width: 1.8, dash: [10, 3, 2, 3] },
  sensor0: { colour: "ink", width: 1.6 },
  sensor1: { colour: "blue", width: 1.8, dash: [5, 3] },
  sensor2: { colour: "green", width: 1.8 },
  sensor3: { colour: "purple", width: 1.8 },
  sensor4: { colour: "vermilion", width: 1.8 },
} satisfies Record<string, Style>;

export type Role = keyof typeof STYLES;

export function styleOf(role: Role): Style {
  return STYLES[role];
}

export const SERIF = `"STIX Two Text", "Times New Roman", Times, serif`;

/** The colour of a mixture, from sand for the light fluid to blue for the heavy one. */
export function mixtureColour({ sand, blue }: Palette, S: number): string {
  const channel = (colour: string, at: number): number => parseInt(colour.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(channel(sand, at) + S * (channel(blue, at) - channel(sand, at)))).join()})`;
}
