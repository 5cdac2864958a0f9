//! How closely moves follow their paths, and how wide a berth they give the bar.
//!
//! These are set against each other, so that a program that is routed within them passes its own
//! replay.

/// A feed move's blocks keep within this of the planned path, in mm. The ground surface must hold a
/// micrometre, and the rounding of the axis words takes some of the rest.
pub const FEED_PATH: f64 = 5e-4;
/// The replay follows a feed block within this, in mm. It is well under [`FEED_PATH`], so that the
/// inspection sees the program's error and not its own. Less would need more strokes for a block.
pub const REPLAYED_FEED_PATH: f64 = 2e-4;

// The rest are shares of the machine's `clearance`. A pass starts and ends just over one clearance
// from the bar.
/// A rapid move is followed within this, both when it is routed and when it is replayed.
pub const RAPID_PATH: f64 = 0.05;
/// A rapid move must be proven to keep this gap. It is under 1, or no rapid could reach the start
/// of a pass; and it is far over [`RAPID_PATH`], so that the proof holds for the true path.
pub const RAPID_GAP: f64 = 0.75;
/// A hop from one pass to the next goes this far above the bar. That is well over [`RAPID_GAP`], so
/// that the hop is easily proven clear.
pub const HOP_GAP: f64 = 1.5;
/// A wheel is changed this far above the chuck, or past the tip. It is over [`HOP_GAP`], as it is
/// also the way of last resort.
pub const CHANGE_GAP: f64 = 2.0;
/// A pass goes at `air_feed` while it is proven to keep this gap. It is far over any error in the
/// blank's size or in its run-out.
pub const AIR_GAP: f64 = 0.25;
