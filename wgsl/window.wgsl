// Only the rows from control.window.x up to control.window.y are solved. A column's rows are its chunks. Side 0 is the
// top, and 1 the bottom. WGSL version of kernels/discretisation/window.ts.

import package::control::control;

fn inward(side: u32) -> f32 { return 1.0 - 2.0 * f32(side); }

// The outermost row on a side.
fn windowEdge(side: u32) -> u32 { return select(control.window.x, control.window.y - 1u, side == 1u); }

// The window with up to this many more rows on each side, of `rows` in all.
fn widened(window: vec2u, added: vec2u, rows: u32) -> vec2u {
  return vec2u(window.x - min(added.x, window.x), min(window.y + added.y, rows));
}
