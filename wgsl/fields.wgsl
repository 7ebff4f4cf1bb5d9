// What the shaders of a column and of a plane share: the rocks' tables, and cells with a word in each field of
// `state`. Each of the two declares its own `mesh`, `clock` and `Cell`.

// A rock's words in `tables`, which starts with them: its curves' offset, its mobilities' or 0, its law, its
// porosity over the greatest, the most that it traps, and then the laws' parameters.
const CURVES = 0u;
const MOBILITIES = 1u;
const LAW = 2u;
const PORES = 3u;
const TRAPPING = 4u;

@group(0) @binding(1) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read_write> state: array<u32>;
// A law's memory is in two parts, because one binding would not hold the longest on the largest mesh.
@group(0) @binding(6) var<storage, read_write> evenMemory: array<f32>;
@group(0) @binding(7) var<storage, read_write> oddMemory: array<f32>;

// The cell in hand: its place within each field, and its rock.
var<private> slot: u32;
var<private> rock: u32;

// LAYERED, TRAPS, SETTLES, FLOWS and RICHARDS are constants of the module, so that a run pays only for what it has.
fn visit(at: u32) {
  slot = at;
  if (LAYERED) { rock = ROCK_WORDS * state[field(ROCK) + slot]; }
}

fn field(index: u32) -> u32 { return index * mesh.stride; }
fn stateOf(start: u32) -> f32 { return bitcast<f32>(state[start + slot]); }
fn setState(start: u32, value: f32) { state[start + slot] = bitcast<u32>(value); }
fn wholeOf(start: u32) -> i32 { return bitcast<i32>(state[start + slot]); }
fn setWhole(start: u32, value: i32) { state[start + slot] = bitcast<u32>(value); }

fn rockWord(word: u32) -> f32 {
  if (LAYERED) { return tables[rock + word]; }
  if (word == CURVES) { return f32(ROCK_WORDS / ROW); }
  if (word == PORES) { return 1.0; }
  return tables[word];
}
