//! How the clamped tool bends, twists and rings.

mod beam;
mod mesh;
mod model;
mod response;
mod restraint;
mod rules;
mod twisted;

pub use model::{Stiffness, plain_first_mode};
pub use response::Response;
