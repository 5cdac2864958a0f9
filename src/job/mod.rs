//! The jobs that the library offers, each a walk through the stages.

mod build;
mod calibration;
mod chatter;
mod edge_fit;
mod fluting;
mod measurements;
mod milling;

pub use build::Options;
pub use calibration::{Calibration, identify};
pub use chatter::Simulation;
pub use edge_fit::{EdgeColumns, fit_serration};
pub use fluting::Fluting;
pub use measurements::{TapTest, fit_modes, survey_scan};
