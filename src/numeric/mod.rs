//! Small numerical tools that know nothing of grinding.
//!
//! No search here passes off a guess as an answer. Each one either reports that it failed, or
//! returns something that is true however far it got, such as a lower bound.
//!
//! | To find | Use |
//! |---|---|
//! | Where a function changes sign | [`root`], [`root_between`], [`all_roots`] |
//! | Where a yes turns into a no | [`border`] |
//! | Where three equations hold at once | [`newton_root`] |
//! | The least value of a function | [`minimum()`], [`minimum_in_hot_loop`], [`assured_minimum`] |
//! | The same, when its slope is known | [`valley()`] |
//! | The gap between convex bodies | [`convex::clearance`] |

mod angle;
pub mod banded;
mod bisection;
pub mod convex;
pub mod cubic;
mod least_squares;
mod minimum;
mod newton;
mod order;
mod parallel;
mod polygon;
mod root_scan;
mod sampling;
mod sign_change;
mod spectrum;
pub mod spline;
mod valley;

pub use angle::{Angle, polar, turned, wrapped};
pub use bisection::border;
pub use least_squares::*;
pub use minimum::{Minimum, assured_minimum, minimum, minimum_in_hot_loop};
pub use newton::newton_root;
pub use order::{greatest, greatest_by, least, least_by, quantile};
pub use parallel::{Progress, each};
pub use polygon::{crosses_itself, double_area, encloses, sides, thinned};
pub use root_scan::all_roots;
pub use sampling::{lattice, spaced};
pub use sign_change::{root, root_between};
pub use spectrum::strongest_frequency;
pub use valley::{Bracket, Sample, valley};

/// A point or a direction in a plane.
pub type V2 = nalgebra::Vector2<f64>;

/// A point or a direction in space.
pub type V3 = nalgebra::Vector3<f64>;

/// A function's value at `x`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub x: f64,
    pub value: f64,
}

/// A search that did not reach its goal. It offers no answer, so that none can be used by mistake.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("a search did not converge: it was still {residual:.1e} from its goal")]
pub struct Unconverged {
    /// What was left, in the unit of the search's tolerance.
    pub residual: f64,
}
