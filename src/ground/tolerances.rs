//! The tracer's tolerances. They depend on each other, so change them together.
//!
//! The lengths form a ladder. Each test must be coarser than the error in what it tests, or
//! rounding would decide it:
//!
//! | mm | What it decides |
//! |---|---|
//! | 5 × 10⁻¹² | A node is on its patches: [`ON_PATCH`]. |
//! | 10⁻¹¹ | A node is past a rim, or at an edge's end: [`PAST_RIM`], [`AT_END`]. |
//! | 2 × 10⁻¹⁰ | A node is ground away: [`GROUND_AWAY`]. |
//! | 3 × 10⁻⁹ | An edge runs along a rim: [`ALONG_RIM`]. |
//! | 10⁻⁷ | Two nodes are the same: [`SAME_POINT`]. |
//! | 3 × 10⁻⁶ to 5 × 10⁻⁴ | Two corners are the same: [`Settings::corner_size`]. |
//! | 3 × 10⁻³ | A stalled edge belongs to a corner: [`STALL_REACH`]. |
//!
//! The assertions at the end of this file hold the ladder in order.

// Lengths, from the finest to the coarsest.

/// Newton's method has settled a node once it is this close to both surfaces, in mm. Coordinates of
/// 100 mm are rounded by about 1e-14, and a height gathers many such errors, so it cannot be much
/// less.
pub const ON_PATCH: f64 = 5e-12;

/// An inset below minus this is past its rim. With less, a node on the rim could be taken as past.
pub const PAST_RIM: f64 = 1e-11;

/// The search for an edge's end stops when the inset or the room is this near to its goal. With
/// more than [`PAST_RIM`], the end that it finds could itself count as past the rim.
pub const AT_END: f64 = 1e-11;

/// A point this far inside a sweep, in mm, is ground away. Rounding in a distance is a hundredth
/// of it. With much more, edges that cross at a shallow angle could not be told apart.
pub const GROUND_AWAY: f64 = 2e-10;

/// A node on a rim may settle this far from it, in mm, where rounding in an ill-conditioned inset
/// keeps it from [`ON_PATCH`]. The error lies along the surface, so the node is still on the tool.
pub const ROUGHLY_ON_RIM: f64 = 1e-9;

/// The least distance along an edge that the tracer resolves, in mm. Bisection stops there, and an
/// edge that needs a shorter stride has stalled.
pub const SHORTEST_STRIDE: f64 = 1e-9;

/// An edge whose first node is this close to a rim, in mm, runs along that rim. It must exceed
/// [`ROUGHLY_ON_RIM`]. With much more, an edge that leaves a rim at a shallow angle would be taken
/// to run along it.
pub const ALONG_RIM: f64 = 3e-9;

/// Nor may [`ALONG_RIM`] exceed this share of the corner size, which is how far out that first node
/// is. So an edge that leaves a rim at more than this angle, in radians, is never taken for it.
pub const ALONG_RIM_ANGLE: f64 = 1e-3;

/// A patch shares another's rim if a node of that rim is within this height of it, in mm. It must
/// exceed [`ROUGHLY_ON_RIM`].
pub const SHARES_RIM: f64 = 1e-8;

/// Newton's method may always move a guess this far, in mm, so that even the shortest stride can
/// settle.
pub const LEAST_REACH: f64 = 1e-8;

/// Two nodes of one edge that are this close, in mm, are the same point. It is far above a node's
/// own error, and far below the size of a corner.
pub const SAME_POINT: f64 = 1e-7;

/// The step, in mm, of the finite difference that gives an inset's gradient. Rounding spoils a
/// shorter one, and a longer one would reach across the smallest corner.
pub const GRADIENT_STEP: f64 = 2e-7;

/// How far short of its corner an edge may stall, in mm. With more, it could be joined to the wrong
/// corner.
pub const STALL_REACH: f64 = 3e-3;

/// Where an envelope folds slowly, the edges on both sides stall up to this share of the tool's
/// radius apart, and a rim's tangents are poor that far back. With much more, one cubic would not
/// span the nodes that are dropped.
pub const FOLD_REACH: f64 = 0.01;

// Angles, in radians.

/// Two surfaces at a smaller angle than this give a node no tangent.
pub const LEAST_ANGLE_AT_NODE: f64 = 1e-9;

/// Two surfaces at a smaller angle than this give a corner no direction to try. It exceeds
/// [`LEAST_ANGLE_AT_NODE`], so that a direction that is tried can be settled.
pub const LEAST_ANGLE_AT_CORNER: f64 = 1e-7;

/// Patches whose normals have a greater dot product are tangent. The angle is 1.4e-6.
pub const TANGENT_COSINE: f64 = 1.0 - 1e-12;

/// An edge whose patches meet at less than this is fading out. Its place across the surface is
/// uncertain by [`ON_PATCH`] over the angle, and its tangent cannot be trusted.
pub const FADING_ANGLE: f64 = 2e-4;

/// An edge that cannot be followed has merely stalled if its patches meet at less than this. At a
/// greater angle the equations are well conditioned, so something else is wrong.
pub const STALLING_ANGLE: f64 = 5e-3;

/// Along a tangent rim the true angle is zero. Near a fold, the foot on the envelope slips onto its
/// other sheet, which shows as an angle of up to this.
pub const STALLING_ANGLE_ON_RIM: f64 = 0.05;

/// The most that a tangent or a normal turns in one stride. Cubics through the nodes then hold a
/// hundredth of a micrometre. Less only costs time.
pub const MOST_TURN: f64 = 0.15;

// The settings of each attempt.

/// What differs from one attempt at tracing to the next.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Corners closer together than this, in mm, count as one. It is also the length of the step
    /// that tests whether an edge leaves a corner.
    pub corner_size: f64,
    /// Scales the strides. Shorter ones are slower, and find smaller cuts across an edge.
    pub stride_scale: f64,
}

impl Settings {
    /// The settings to try in turn.
    ///
    /// A corner size fails where two corners are about that far apart, as they are then neither one
    /// nor clearly two. So the sizes lie far from each other, on both sides of the first. At a slow
    /// fold, where edges stall is a matter of rounding, so several attempts accept folds.
    pub const LADDER: [Self; 8] = [
        Self::new(2e-5, 1.0),
        Self::new(3e-6, 0.5),
        Self::new(1.2e-4, 0.3),
        Self::new(8e-6, 0.15),
        Self::new(5e-4, 0.2),
        Self::new(6e-5, 0.25),
        Self::new(2.5e-4, 0.1),
        Self::new(1.5e-5, 0.22),
    ];

    const fn new(corner_size: f64, stride_scale: f64) -> Self {
        Self {
            corner_size,
            stride_scale,
        }
    }

    /// Whether an edge that stalls is taken to end at a fold of its envelope. It may stall for
    /// other reasons, so only the later attempts, with the shortest strides, assume so.
    pub(super) fn accepts_folds(self) -> bool {
        const LONGEST_STRIDE_SCALE: f64 = 0.25;
        self.stride_scale <= LONGEST_STRIDE_SCALE
    }
}

/// Within one attempt, an edge that does not arrive properly has usually stepped over a small cut.
/// It is followed again with its strides scaled by each of these in turn.
pub const RETRY_STRIDE_SCALES: [f64; 3] = [0.2, 0.03, 0.004];

const _: () = {
    assert!(ON_PATCH < AT_END && AT_END <= PAST_RIM);
    assert!(PAST_RIM < GROUND_AWAY / 2.0);
    assert!(ROUGHLY_ON_RIM < ALONG_RIM && ALONG_RIM < SHARES_RIM);
    assert!(SHORTEST_STRIDE < LEAST_REACH && LEAST_REACH < SAME_POINT);
    assert!(LEAST_ANGLE_AT_NODE < LEAST_ANGLE_AT_CORNER && FADING_ANGLE < STALLING_ANGLE);

    let mut attempt = 0;
    while attempt < Settings::LADDER.len() {
        let corner_size = Settings::LADDER[attempt].corner_size;
        assert!(SAME_POINT.max(GRADIENT_STEP) < corner_size);
        assert!(corner_size < STALL_REACH);
        attempt += 1;
    }
};
