// Joins a workgroup's stretches in pairs, then the pairs in pairs: a depth of log₂ LANES. Every lane must make
// these calls, because of their barriers. Lane n's pivot is kept at nodes[at + n].

import package::constants::LANES;
import super::bindings::nodes;
import super::network::{absorb, Link, recover};

var<workgroup> links: array<Link, LANES>;
var<workgroup> corrections: array<f32, LANES + 1u>;

// Returns to lane 0 the link of the first `count` lanes together.
fn joinLanes(lane: u32, count: u32, at: u32, own: Link) -> Link {
  var chain = own;
  for (var span = 1u; span < count; span *= 2u) {
    // A lane posts its link in the turn in which it is absorbed, and no slot is written twice.
    if ((lane & (2u * span - 1u)) == span) { links[lane] = chain; }
    workgroupBarrier();
    if ((lane & (2u * span - 1u)) == 0u && lane + span < count) { nodes[at + lane + span].pivot = absorb(&chain, links[lane + span]); }
  }
  return chain;
}

// From lane 0's corrections at the two ends, returns to each lane its own and the next lane's.
fn partLanes(lane: u32, count: u32, at: u32, ends: vec2f) -> vec2f {
  if (lane == 0u) {
    corrections[0] = ends.x;
    corrections[count] = ends.y;
  }
  workgroupBarrier();
  for (var span = (1u << firstLeadingBit(2u * count - 1u)) >> 1u; span > 0u; span >>= 1u) {
    if ((lane & (2u * span - 1u)) == span && lane < count) {
      corrections[lane] = recover(nodes[at + lane].pivot, corrections[lane - span], corrections[min(lane + span, count)]);
    }
    workgroupBarrier();
  }
  return vec2f(corrections[lane], corrections[lane + 1u]);
}
