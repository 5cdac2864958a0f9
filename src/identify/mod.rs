//! Cutting coefficients from measured forces.

mod factorial;
mod record;
mod regression;

pub use factorial::Factorial;
pub use record::{clipped_axis, steady_mean};
pub use regression::{Regression, doubts};
