//! Milling with a rigid cutter, which sees only the cutting edges.
//!
//! [`Edges`] divides a designed or a scanned tool into thin slices, and [`Forces`] adds up the
//! force on every edge in every slice over a turn.
//!
//! In the cut's frame, x is the feed and z runs from the tip toward the shank. An edge's *immersion
//! angle* is measured from +y in the direction of the turn. A slot therefore spans 0 to 180°, and
//! the chip is thickest at 90°.

mod edges;
mod forces;

pub use edges::{EdgePoint, Edges, Forerunner, Window};
pub use forces::{EdgeForce, Forces};
