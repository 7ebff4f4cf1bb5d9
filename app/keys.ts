import type { Lab } from "./state/lab.ts";
import { togglePlay } from "./state/playing.ts";
import { goToStep, leaveStage } from "./state/steps.ts";

/** What the keys do outside the lab's state. */
export interface Shell {
  /** Where the manual is, if it lies beside this page. */
  manual?: string;
  present(): void;
  toggleTheme(): void;
  showKeys(): void;
  openNotes(): void;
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
    goToStep(lab, (lab.programme.index ?? 0) + count);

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
    act: (lab) => goToStep(lab, lab.programme.talk.steps.length - 1),
  },
  { keys: ["Escape"], shown: "Esc", does: "Leave the talk", onStage: true, act: leaveStage },
  {
    keys: ["n"],
    shown: "N",
    does: "Speaker's notes, in a window of their own",
    onStage: true,
    act: (_, shell) => shell.openNotes(),
  },
  { keys: ["f"], shown: "F", does: "Present, full screen", act: (_, shell) => shell.present() },
  { keys: ["k"], shown: "K", does: "Play or pause", act: togglePlay },
  { keys: ["r"], shown: "R", does: "Run again from the start", act: (lab) => lab.rerun("play") },
  { keys: ["d"], shown: "D", does: "Dark or light", act: (_, shell) => shell.toggleTheme() },
  { keys: ["?"], shown: "?", does: "This list", act: (_, shell) => shell.showKeys() },
];

export function bindingOf(pressed: string, lab: Lab): Binding | undefined {
  const key = pressed.length === 1 ? pressed.toLowerCase() : pressed;
  return BINDINGS.find(({ keys, onStage }) => keys.includes(key) && (!onStage || lab.step));
}

/** What a clicker sends. On stage no control takes these, unless Shift is down. */
const CLICKER = /^(Arrow|Page|Escape)/;

export function handleKey(event: KeyboardEvent, lab: Lab, shell: Shell): void {
  const path = event.composedPath().filter((node) => node instanceof HTMLElement);
  const [target] = path;
  const clicks = lab.step && CLICKER.test(event.key);
  const taken = clicks
    ? event.shiftKey
    : target.matches("textarea, select, input[type=text]") ||
      (event.key === " " && target.matches("button:focus-visible"));
  const binding = bindingOf(event.key, lab);
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  if (!binding || taken || modified || event.defaultPrevented || path.some((node) => node.matches("dialog")))
    return;
  event.preventDefault();
  if (clicks) event.stopPropagation();
  // What was being typed belongs to this step, and the next one's controls start without the focus.
  if (binding.onStage && target.matches("input, textarea, [role=slider]")) target.blur();
  binding.act(lab, shell);
}
