// The pressure system is a chain of conductances. Eliminating a node (a star–mesh transform) needs no
// subtraction and can be done in any order, so stretches of the chain reduce independently.

import package::control::control;
import super::bindings::mesh;
import super::branches::NEGLIGIBLE_RATE;

// A chain from its first node up to, and coupled to, the first node of the next.
// `excess` and `load` are what it adds to the diagonal and right-hand side at (its own end, the next's).
struct Link {
  coupling: f32,
  excess: vec2f,
  load: vec2f,
}

// An eliminated node's correction is offset + toFirst · (its chain's first) + toNext · (the next node).
struct Pivot {
  offset: f32,
  toFirst: f32,
  toNext: f32,
}

// The first node of a chunk, a block or a group. `ends` are its correction and that of the next of its kind.
struct Node {
  link: Link,
  pivot: Pivot,
  ends: vec2f,
}

// Where every cell rests, p is fixed only up to a constant. It stays, unless fluid must go somewhere.
fn safeOffset(load: f32, diagonal: f32) -> f32 {
  if (diagonal > 1e-30 && abs(load) < 100.0 * mesh.pressureSpan * diagonal) { return load / diagonal; }
  return select(0.0, sign(load) * mesh.pressureSpan, abs(load) > NEGLIGIBLE_RATE * control.step.k);
}

// Extends `chain` over `next` by eliminating the node between them.
fn absorb(chain: ptr<function, Link>, next: Link) -> Pivot {
  let excess = (*chain).excess.y + next.excess.x;
  let load = (*chain).load.y + next.load.x;
  let diagonal = excess + (*chain).coupling + next.coupling;
  let shares = vec2f((*chain).coupling, next.coupling) / max(diagonal, 1e-30);
  *chain = Link(
    (*chain).coupling * shares.y,
    vec2f((*chain).excess.x, next.excess.y) + shares * excess,
    vec2f((*chain).load.x, next.load.y) + shares * load,
  );
  return Pivot(safeOffset(load, diagonal), shares.x, shares.y);
}

fn recover(pivot: Pivot, atFirst: f32, atNext: f32) -> f32 {
  return pivot.offset + pivot.toFirst * atFirst + pivot.toNext * atNext;
}
