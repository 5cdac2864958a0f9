//! How the clamped tool bends, twists and rings.
//!
//! The tool is treated as a cantilever. Plain beam theory makes it far too stiff, because a twisted
//! tooth does not carry its share of the axial stress. So the work is done in four steps:
//!
//! 1. [`twisted`] finds how much softer one twisted cross-section is than beam theory says. It
//!    solves the section's [`warping`] by finite elements.
//! 2. [`bar`] carries those factors along the whole tool, and [`restraint`] holds them back near
//!    the shank and the clamp.
//! 3. [`beam`] integrates the compliances into deflections and natural frequencies, which
//!    [`model`] gathers beside the older [`rules`].
//! 4. [`response`] loads the beam with the forces of a cut, and [`strength`] finds the peak of
//!    stress: in the sections ([`stress`]), at a shoulder or a valley ([`notch`]), or in a [`groove`].

mod bar;
mod beam;
mod cholesky;
mod element;
mod groove;
mod mesh;
mod model;
mod notch;
mod response;
mod restraint;
mod rules;
mod strength;
mod stress;
mod twisted;
mod warping;

pub use bar::MPA_PER_GPA;
pub use beam::{Beam, BendingMode};
pub use model::Stiffness;
pub use model::plain_lowest_mode;
pub use response::Response;
pub use strength::StressPoint;
pub use stress::PATCH_RADII;
