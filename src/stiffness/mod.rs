//! How the clamped tool bends, twists and rings.

mod beam;
mod mesh;
mod model;
mod response;
mod restraint;
mod rules;
mod twisted;

pub use model::Stiffness;
pub use response::Response;
