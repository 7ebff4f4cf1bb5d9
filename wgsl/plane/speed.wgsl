// The flow after a step. WGSL version of kernels/solvers/plane/speed.ts.

import package::constants::{FLUX_ACROSS, FLUX_DOWN, IMMOBILE, MEASURE_EVERY, MIN_SATURATION, PRESSURE, SATURATION, SHORTEST_SCANNING};
import package::control::control;
import package::fields::slot;
import package::rockTable::{evaluate, landTrapped, trapsFlux};
import super::bindings::{inCell, mesh, own, porosity, setOwn};
import super::faces::driveBetween;
import super::level::{facesOf, Level, recordOf};

fn isMeasuring() -> bool { return control.step.steps % u32(MEASURE_EVERY) == 0u; }

// Leaves the total flux of the cell in hand, and returns its wave's speed without and with capillarity.
fn measureFlow(level: Level, row: u32, column: u32) -> vec2f {
  let above = slot - select(0u, mesh.columns, row > 0u);
  let below = slot + select(0u, mesh.columns, row + 1u < level.rows);
  let left = slot - u32(column > 0u);
  let right = slot + u32(column + 1u < level.columns);
  let spans = vec2f(select(1.0, 0.5, below - above > mesh.columns), 0.5);
  let faces = facesOf(level, recordOf(level, row, column));
  let flux = spans / control.step.k * vec2f(
    dot(faces.above, driveBetween(above, slot, control.gravity)) + dot(faces.below, driveBetween(slot, below, control.gravity)),
    dot(faces.left, driveBetween(left, slot, 0.0)) + dot(faces.right, driveBetween(slot, right, 0.0)),
  );
  setOwn(FLUX_DOWN, flux.x);
  setOwn(FLUX_ACROSS, flux.y);

  let span = 1.0 - landTrapped(1.0 - own(MIN_SATURATION)) - own(MIN_SATURATION);
  if (trapsFlux() && own(SATURATION) > own(MIN_SATURATION) && span < SHORTEST_SCANNING) { return vec2f(); }
  let cell = evaluate(clamp(own(SATURATION), 0.0, 1.0), own(MIN_SATURATION));
  if (cell.mobility.x <= IMMOBILE) { return vec2f(); }
  let steady = cell.fraction.y * flux + cell.mobility.y * vec2f(control.gravity, 0.0);
  let rise = vec2f(inCell(PRESSURE, below) - inCell(PRESSURE, above), inCell(PRESSURE, right) - inCell(PRESSURE, left));
  let present = steady + cell.mobility.y * spans * rise;
  return vec2f(dot(abs(steady), vec2f(1.0)), dot(abs(present), vec2f(1.0))) / porosity();
}
