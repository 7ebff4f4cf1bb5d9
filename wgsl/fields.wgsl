// The cells of a column or a plane, each with a word in every field of `state`.

import package::constants::{LAYERED, ROCK};
import package::kernel::bindings::mesh;

@group(0) @binding(3) var<storage, read_write> state: array<u32>;

// The cell in hand: its place within each field, and its rock.
var<private> slot: u32;
var<private> rock: u32;

// LAYERED, TRAPS, SETTLES, FLOWS and RICHARDS are constants of the module, so that a run pays only for what it has.
fn visit(at: u32) {
  slot = at;
  if (LAYERED) { rock = state[field(ROCK) + slot]; }
}

fn field(index: u32) -> u32 { return index * mesh.stride; }
fn stateOf(start: u32) -> f32 { return bitcast<f32>(state[start + slot]); }
fn setState(start: u32, value: f32) { state[start + slot] = bitcast<u32>(value); }
fn wholeOf(start: u32) -> i32 { return bitcast<i32>(state[start + slot]); }
fn setWhole(start: u32, value: i32) { state[start + slot] = bitcast<u32>(value); }
