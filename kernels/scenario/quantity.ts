/** "5 cm/day" as its number and its unit. Any other text has no unit. */
export function splitQuantity(text: string): [number: string, unit: string] {
  const [, number = text, unit = ""] =
    /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*((?!e\d)\p{L}[^*+()]*?)\s*$/iu.exec(text) ?? [];
  return [number, unit];
}
