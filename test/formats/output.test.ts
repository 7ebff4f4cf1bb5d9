import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { csvRow } from "../../formats/csv.ts";
import { line } from "../../formats/figure/figure.ts";
import { typeset } from "../../formats/figure/notation.ts";
import { figureToSvg } from "../../formats/figure/svg.ts";
import { logRange, ticksOf } from "../../formats/figure/ticks.ts";
import { seeded } from "../scenarios.ts";

test("CSV keeps text and every digit, and leaves what is not a number empty", () => {
  const [cells] = Papa.parse(csvRow(['a "b",\nc', -1 / 3, NaN, null])).data;
  expect(cells).toEqual(['a "b",\nc', String(-1 / 3), "", ""]);
});

test.each(["=1+1", "+A1", "-A1", "@SUM(A1)"])("CSV keeps %s from running as a formula", (text) =>
  expect(csvRow([text])).toBe(`'${text}\n`),
);

test("an SVG holds a user's markup as text, and breaks a line at NaN", () => {
  const text = '<script>alert("x")</script> & \x01';
  const axis = { label: text, range: [0, 4] };
  const figure = {
    title: text,
    caption: text,
    x: axis,
    y: axis,
    marks: [line("run", [0, 1, 2, 3, 4], [0, 1, NaN, 3, 4], text)],
  };
  const { svg } = figureToSvg(figure, { provenance: text, name: text });
  expect(svg).toContain("&#60;script&#62;");
  for (const forbidden of ["<script", "NaN", "\x01", "& "]) expect(svg).not.toContain(forbidden);
  expect(svg.match(/stroke="#0072b2"/g)).toHaveLength(3);
});

test("notation sets symbols and leaves words and units alone", () => {
  const italics = (text) =>
    typeset(text)
      .filter(({ italic }) => italic)
      .map((span) => span.text);
  expect(italics("Set S_T at t = 3 h, 2 m deep")).toEqual(["S", "T", "t"]);
});

test("a log axis has ticks whatever its data", () =>
  fc.assert(
    fc.property(fc.array(fc.double(), { maxLength: 3 }), (values) => {
      const range = logRange(values);
      const ticks = ticksOf({ range, log: true }, 5);
      expect(ticks.length).toBeGreaterThan(0);
      expect(ticks.every((tick) => tick >= range[0] && tick <= range[1])).toBe(true);
    }),
    seeded(300),
  ));
