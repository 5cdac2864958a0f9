//! Holds a replayed program against its design, as a measuring machine would hold a first part.
//!
//! Inspection sees only the moves that were read back from the NC text, and none of the poses that
//! the solvers found. So it checks the solvers, the post-processor and any edit by hand alike.
//!
//! It finds two sorts of thing:
//!
//! - A [`Fault`] is a line of the program that does harm. [`collision`] looks for strikes, and
//!   [`overcut`] for cuts into the finished tool.
//! - A [`Row`] is a size, measured by a simulated touch probe ([`gauge`]). [`flute`], [`land`],
//!   [`end`], [`nose`] and [`serration`] each measure their own sizes. The last row is the *form*: the
//!   farthest that the replayed surface lies from the planned one.

mod collision;
mod end;
mod feed;
mod flute;
mod gauge;
mod land;
mod nose;
mod overcut;
mod row;
mod serration;
mod verdict;
mod widening;

pub use nose::NosePoint;
pub use row::Row;

use rayon::prelude::*;
use serde::Serialize;

use crate::design::Cutter;
use crate::ground::Body;
use crate::nc::{Fault, Move, Replay, Workspace};
use crate::numeric::{V3, greatest_by};
use crate::plan::{Blank, EndTooth, Kind};
use gauge::Workpiece;
use row::Item;

/// The other shares of the flute length at which the side is measured. A size that is right at all
/// of them could be wrong between only by a bump, which the form would show.
const ALONG_EDGE: [f64; 6] = [0.02, 0.18, 0.34, 0.66, 0.82, 1.0];

/// What inspection has found.
#[derive(Clone, Debug, Serialize)]
pub struct Inspection {
    /// Whether there is no fault, and every size is within its tolerance.
    pub passed: bool,
    /// Every size of every tooth. Those of the side are at half the flute length.
    pub rows: Vec<Row>,
    /// The sizes of the side again, at heights from the tip to the end of the flutes.
    pub along: Vec<Row>,
    /// Each tooth at each spot of a nose, from the end to the side.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nose: Vec<NosePoint>,
    /// At most one for each line, in the order of the lines.
    pub faults: Vec<Fault>,
    /// The point of the planned surface at which the form is worst, in the tool frame.
    pub worst_form_at: [f64; 3],
    /// What is unwise in the program, but does not fail it.
    pub warnings: Vec<String>,
}

/// What the program should make.
pub struct Wanted<'design, 'a> {
    pub cutter: &'design Cutter,
    pub blank: &'design Blank,
    pub end_teeth: &'a [EndTooth],
    /// The tool as it is planned.
    pub body: &'a Body,
    /// The moves of the planned program.
    pub moves: &'a [Move],
    /// Points of the planned tool's surface, at which the form is measured.
    pub surface: &'a [V3],
}

/// How far the replayed surface lies from one point of the planned surface, in mm.
#[derive(Default)]
struct FormError {
    distance: f64,
    at: V3,
}

/// An inspection that is done, but can still take more points for the form. A build finds those
/// points on the solid, which is made meanwhile.
pub struct Inspector<'a> {
    workpiece: Workpiece<'a>,
    rows: Vec<Row>,
    along: Vec<Row>,
    nose: Vec<NosePoint>,
    faults: Vec<Fault>,
    form: FormError,
    warnings: Vec<String>,
}

impl<'a> Inspector<'a> {
    /// Inspects a program that has been replayed in a workspace.
    pub(crate) fn new(replay: &Replay, wanted: &Wanted<'a, '_>, space: Workspace) -> Self {
        let faults = faults(replay, wanted, space);

        let workpiece = Workpiece::new(&replay.moves, wanted.cutter, wanted.blank);
        let along: Vec<Row> = ALONG_EDGE
            .into_par_iter()
            .flat_map_iter(|share| side_rows(&workpiece, share))
            .collect();
        let (mut rows, end_rows) = rayon::join(
            || side_rows(&workpiece, 0.5),
            || end::rows(&workpiece, wanted.end_teeth),
        );
        rows.extend(end_rows);
        let nose = nose::Survey::of(&workpiece, wanted.end_teeth);
        rows.extend(nose.rows);
        rows.extend(serration::rows(&workpiece));

        Self {
            form: worst_form(&workpiece, wanted.surface),
            workpiece,
            rows,
            along,
            nose: nose.points,
            faults,
            warnings: replay.warnings.clone(),
        }
    }

    /// The inspection, with the form measured at these points of the planned surface too.
    pub fn finish(mut self, more_surface: &[V3]) -> Inspection {
        let forms = [self.form, worst_form(&self.workpiece, more_surface)];
        let form = greatest_by(forms, |form| form.distance).unwrap_or_default();
        self.rows.push(Row::of_tool(Item::Form, 0.0, form.distance));

        let widened = |row| widening::widened(row, self.workpiece.cutter);
        let rows: Vec<Row> = self.rows.into_iter().map(widened).collect();
        let along: Vec<Row> = self.along.into_iter().map(widened).collect();

        Inspection {
            passed: self.faults.is_empty() && rows.iter().chain(&along).all(Row::passes),
            rows,
            along,
            nose: self.nose,
            faults: self.faults,
            worst_form_at: form.at.into(),
            warnings: self.warnings,
        }
    }
}

/// The first fault of each line: the control's own, or else a strike, or else an overcut.
fn faults(replay: &Replay, wanted: &Wanted, space: Workspace) -> Vec<Fault> {
    let mut faults = replay.faults.clone();
    faults.extend(collision::faults(&replay.moves, space, wanted.cutter));
    faults.extend(overcut::faults(&replay.moves, wanted.moves, wanted.body));

    faults.sort_by_key(|fault| fault.line);
    faults.dedup_by_key(|fault| fault.line);
    faults
}

/// The number of flutes. If that is right, the sizes of each tooth's flute and lands follow it.
fn side_rows(workpiece: &Workpiece, share: f64) -> Vec<Row> {
    let section = flute::CrossSection::at(workpiece, share);
    let designed = workpiece.cutter.teeth.count();
    let found = section.edges.len();

    let mut rows =
        vec![Row::of_tool(Item::Flutes, designed as f64, found as f64).in_section(section.z, true)];
    if found == designed {
        rows.par_extend((0..found).into_par_iter().flat_map_iter(|tooth| {
            let mut rows = section.rows(tooth);
            rows.extend(land::rows(workpiece, &section, tooth));
            rows
        }));
    }
    rows
}

fn worst_form(workpiece: &Workpiece, surface: &[V3]) -> FormError {
    let gauge = workpiece.gauge(&Kind::ALL, 0.0);
    let errors: Vec<FormError> = surface
        .par_iter()
        .map(|&at| FormError {
            distance: gauge.depth_in_tool(at).abs(),
            at,
        })
        .collect();
    greatest_by(errors, |error| error.distance).unwrap_or_default()
}
