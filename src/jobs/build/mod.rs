//! The job that makes everything of a design, in steps that are kept apart.
//!
//! 1. [`geometry`] plans the tool, writes its program, inspects the replay and builds the solid.
//! 2. [`analysis`] finds how that tool bends and chatters in the design's cut.
//! 3. [`result`] gathers the figures of both into a [`Build`].
//! 4. [`page`] draws `report.html`, and [`files`] lists every file.
//!
//! Only the first two compute anything of the tool. If either refuses the design, [`refusal`]
//! draws as much of it as can be drawn.

mod analysis;
mod files;
mod geometry;
mod page;
mod refusal;
mod result;

use super::{Options, Outcome};
use crate::design::Design;
use crate::error::Result;
use crate::results::Build;
use analysis::Analysis;
use geometry::GroundTool;

/// Makes the grinding program, the solid and the analysis of a design, with all their files.
///
/// A program that fails its own replay is an error, and a refusal comes with an
/// [`Error::page`](crate::Error::page). If only the solid cannot be built, the result says why, and
/// the report holds the other files and a [`failure`](crate::Report::failure).
pub fn build(design: &Design, options: &Options) -> Result<Outcome<Build>> {
    try_build(design, options).map_err(|error| refusal::with_page(design, options, error))
}

fn try_build(design: &Design, options: &Options) -> Result<Outcome<Build>> {
    // The forces need only the designed edges, so they are found while the tool is ground.
    let (tool, milled) = rayon::join(|| GroundTool::of(design, options), || design.milled());
    let tool = tool?;
    let milled = milled?;

    // Writing out the solid takes one core, and needs nothing of the analysis.
    let (analysis, solid_files) = rayon::join(
        || Analysis::of(design, &tool, milled),
        || files::solid_files(&design.name, &tool),
    );
    let analysis = analysis?;

    let outcome = Outcome::new(result::gather(design, options, &tool, &analysis));
    let files = files::all(design, &tool, &analysis, &outcome, solid_files?);
    let failure = tool.solid.as_ref().err().cloned();
    Ok(outcome.with_files(files).with_failure(failure))
}
