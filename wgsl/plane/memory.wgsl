// The laws' memory of the cell in hand.

import package::fields::{field, slot};

@group(0) @binding(6) var<storage, read_write> memory: array<f32>;

fn memoryWord(word: u32) -> f32 { return memory[field(word) + slot]; }
fn setMemoryWord(word: u32, value: f32) { memory[field(word) + slot] = value; }
