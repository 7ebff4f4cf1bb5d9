import { LATER } from "./deferred.ts";
import type { Lab } from "./state/lab.ts";
import { goToStep, leaveStage } from "./state/steps.ts";

/** What the keys do outside the lab's state. */
export interface Shell {
  /** Where the manual is, if it lies beside this page. */
  manual?: string;
  present(): void;
  toggleTheme(): void;
  showKeys(): void;
}

interface Binding {
  keys: string[];
  shown: string;
  does: string;
  onStage?: boolean;
  act: (lab: Lab, shell: Shell) => void;
}

const stepBy =
  (count: number) =>
  (lab: Lab): void =>
    goToStep(lab, (lab.session.step ?? 0) + count);

export const BINDINGS: Binding[] = [
  {
    keys: ["ArrowRight", "ArrowDown", "PageDown", " "],
    shown: "→ ↓ PageDown Space",
    does: "Next step of the talk",
    onStage: true,
    act: stepBy(1),
  },
  {
    keys: ["ArrowLeft", "ArrowUp", "PageUp"],
    shown: "← ↑ PageUp",
    does: "Previous step",
    onStage: true,
    act: stepBy(-1),
  },
  { keys: ["Home"], shown: "Home", does: "First step", onStage: true, act: (lab) => goToStep(lab, 0) },
  {
    keys: ["End"],
    shown: "End",
    does: "Last step",
    onStage: true,
    act: (lab) => goToStep(lab, lab.talk.steps.length - 1),
  },
  { keys: ["Escape"], shown: "Esc", does: "Leave the talk", onStage: true, act: leaveStage },
  {
    keys: ["n"],
    shown: "N",
    does: "Speaker's notes, in a window of their own",
    onStage: true,
    act: (lab, shell) => LATER.loaded?.openNotes(lab, (event) => handleKey(event, lab, shell)),
  },
  { keys: ["f"], shown: "F", does: "Present, full screen", act: (_, shell) => shell.present() },
  { keys: ["k"], shown: "K", does: "Play or pause", act: (lab) => lab.togglePlay() },
  { keys: ["r"], shown: "R", does: "Run again from the start", act: (lab) => lab.rerun("play") },
  { keys: ["d"], shown: "D", does: "Dark or light", act: (_, shell) => shell.toggleTheme() },
  { keys: ["?"], shown: "?", does: "This list", act: (_, shell) => shell.showKeys() },
];

export function handleKey(event: KeyboardEvent, lab: Lab, shell: Shell): void {
  // The notes have a window of their own, and so elements of another class.
  const path = event.composedPath().filter((node): node is Element => "matches" in node);
  const typing =
    path[0]?.matches("textarea, select, input[type=text]") || path.some((node) => node.matches("dialog"));
  const pressing =
    (event.key === " " && path[0]?.matches("button:focus-visible")) ||
    (event.key.startsWith("Arrow") && path[0]?.matches("input[type=range]:not(.scrubber)"));
  if (typing || pressing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const binding = BINDINGS.find(({ keys, onStage }) => keys.includes(key) && (!onStage || lab.step));
  if (!binding) return;
  event.preventDefault();
  binding.act(lab, shell);
}
