/** A stretch of text in one style. `shift` is 1 for a superscript and −1 for a subscript. */
export interface Span {
  text: string;
  italic: boolean;
  shift: -1 | 0 | 1;
}

const SYMBOL =
  /(?<![\p{L}\d'’_.-])(S̄|[SŜŠFfuphxytcMNLmnkδτξλθαμεσβ])(?:([_^])(\*|ref|[A-Za-z\d]))?(?![\p{L}\d_]|[’'-]\p{L})/gu;

/**
 * Sets the model's symbols as a textbook does: "S_T" becomes an italic S with a subscript. It only ever
 * styles text, so it is safe on anything that a user has written.
 */
export function typeset(source: string): Span[] {
  if (/^[aHKφqgl]$/.test(source)) return [{ text: source, italic: true, shift: 0 }];
  const spans: Span[] = [];
  let done = 0;
  for (const { 0: whole, 1: symbol, 2: position, 3: script, index } of source.matchAll(SYMBOL)) {
    // After a number or in brackets, these letters are metres and hours.
    if (!script && /[mh]/.test(symbol) && /(\d |\(|\/)$/.test(source.slice(0, index))) continue;
    spans.push(
      { text: source.slice(done, index), italic: false, shift: 0 },
      { text: symbol, italic: true, shift: 0 },
    );
    if (script)
      spans.push({ text: script, italic: /^[A-Za-z]$/.test(script), shift: position === "^" ? 1 : -1 });
    done = index + whole.length;
  }
  spans.push({ text: source.slice(done), italic: false, shift: 0 });
  return spans.filter((span) => span.text !== "");
}

/** A span's size, relative to the text. An asterisk is small already. */
export function relativeSize({ text, shift }: Span): number {
  return shift === 0 || text === "*" ? 1 : 0.72;
}

/** How far a span's baseline drops, in font sizes. An asterisk is drawn high already. */
export function baselineDrop({ text, shift }: Span): number {
  if (text === "*" && shift !== 0) return shift > 0 ? -0.08 : 0.55;
  return shift > 0 ? -0.38 : shift < 0 ? 0.2 : 0;
}
