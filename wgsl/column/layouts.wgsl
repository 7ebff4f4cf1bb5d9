import package::rockTable::Rock;
import super::bindings::{Mesh, Run};
import super::network::Node;

// The structs that the host reads or writes. It finds their members by reflection on this file.
alias Shared = package::rockTable::Rock;
alias Uniforms = super::bindings::Mesh;
alias Runs = super::bindings::Run;
alias Nodes = super::network::Node;
