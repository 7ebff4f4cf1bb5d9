import package::rockTable::Rock;
import super::bindings::{Borders, Mesh, Status};

// The structs that the host reads or writes. It finds their members by reflection on this file.
alias Shared = package::rockTable::Rock;
alias Uniforms = super::bindings::Mesh;
alias Progress = super::bindings::Status;
alias Edges = super::bindings::Borders;
