import { expect, test } from "vitest";
import { numbered } from "../../kernels/solvers/gpu/shader.ts";

test("a twin's own names get its number, and no member or shared name does", () => {
  const twin = [
    "const TURN = 1.0;",
    "struct Path { base: f32, inner: Inner }",
    "struct Inner { follow: f32 }",
    "fn base(path: Path) -> f32 { return path.base + TURN + RETURNING; }",
    "fn respond(t: Tangents) -> Response { return alongLine(t, t.base, base(Path())); }",
  ];
  expect(numbered(twin.join("\n"), 7).split("\n")).toEqual([
    "const TURN_7 = 1.0;",
    "struct Path_7 { base: f32, inner: Inner_7 }",
    "struct Inner_7 { follow: f32 }",
    "fn base_7(path: Path_7) -> f32 { return path.base + TURN_7 + RETURNING; }",
    "fn respond_7(t: Tangents) -> Response { return alongLine(t, t.base, base_7(Path_7())); }",
  ]);
});
