//! The jobs that the library offers, each a walk through the stages.
//!
//! Every job is a function that gives an [`Outcome`]: its result as a type from
//! [`results`](crate::results), and a [`Report`] with the summary, the JSON and the files.
//!
//! | Given | Jobs |
//! |---|---|
//! | A design to grind | [`build()`], [`solve()`], [`verify()`], [`deflect()`], [`fea()`], [`sweep()`] |
//! | A design to mill with | [`forces()`], [`simulate()`], [`stability()`] |
//! | One flute | [`grind_flute()`], [`form_wheel()`] |
//! | Measurements | [`identify()`], [`fit_modes()`], [`fit_serration()`], [`survey_scan()`] |
//! | Nothing yet | [`new_design()`], [`list_wheels()`], [`check_machine()`] |
//!
//! ```
//! use flutesmith::{Design, jobs};
//!
//! let design = Design::read("designs/general-10mm.toml")?;
//! let outcome = jobs::forces(&design)?;
//!
//! let forces = &outcome.result.forces;
//! assert!(forces.torque.peak >= forces.torque.mean);
//! assert!(outcome.report.file("forces.csv").is_some());
//! # Ok::<(), flutesmith::Error>(())
//! ```

mod build;
mod calibration;
mod confirmation;
mod deflect;
mod dynamics;
mod edge_fit;
mod fea;
mod fluting;
mod forces;
mod machine;
mod milling;
mod options;
mod planned;
mod ranges;
pub(crate) mod reports;
mod scan;
mod shelf;
mod simulate;
mod solve;
mod stability;
mod starter;
mod sweep;
mod tap_test;
mod verify;

pub use build::build;
pub use calibration::{Calibration, identify};
pub use deflect::deflect;
#[doc(hidden)]
pub use deflect::stiffness_step;
pub use edge_fit::{EdgeColumns, fit_serration};
pub use fea::{Meshing, fea};
pub use fluting::{Fluting, form_wheel, grind_flute};
pub use forces::forces;
pub use machine::check_machine;
pub use options::Options;
pub use scan::{ScanFrame, survey_scan};
pub use shelf::list_wheels;
pub use simulate::{Simulation, simulate};
pub use solve::solve;
pub use stability::stability;
pub use starter::{Starter, new_design};
pub use sweep::sweep;
pub use tap_test::{TapTest, fit_modes};
pub use verify::verify;

use serde::Serialize;

use crate::error::Error;
use crate::output::Files;
use crate::output::summary::Summary;
use crate::report::Report;

/// What a job gives: a result to compute with, and its report to print or write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// What the job found.
    pub result: T,
    /// That result as JSON and as a summary, with the job's files and anything that fell short.
    pub report: Report,
}

impl<T> Outcome<T> {
    fn new(result: T) -> Self
    where
        T: Serialize + Summary,
    {
        let report = Report::of(&result);
        Self { result, report }
    }

    fn with_files(mut self, files: Files) -> Self {
        self.report.files = files;
        self
    }

    fn with_failure(mut self, failure: Option<Error>) -> Self {
        self.report.failure = failure;
        self
    }
}

impl<T> From<Outcome<T>> for Report {
    fn from(outcome: Outcome<T>) -> Self {
        outcome.report
    }
}
