import package::rockTable::Rock;
import super::bindings::{Board, Mesh};

// The structs that the host reads or writes. It finds their members by reflection on this file.
alias Shared = package::rockTable::Rock;
alias Uniforms = super::bindings::Mesh;
alias Edges = super::bindings::Board;
