//! The kinds of nose that a design may have.

/// What joins the side to the end. Lengths are in mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Nose {
    /// A sharp corner.
    Square,
    Radius(f64),
    /// Its width is radial, and its angle is in degrees from the plane of the tip.
    Chamfer {
        width: f64,
        angle: f64,
    },
    Ball,
}
