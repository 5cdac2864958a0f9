//! What the replay of a program measures, held against the design.

use serde::Serialize;

use crate::inspect;

/// The inspection of the tool that a program's text grinds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// Whether the program has no fault, and every size is within its tolerance.
    pub passed: bool,
    /// Every size of every tooth. Those of the side are at half the flute length.
    pub rows: Vec<InspectionRow>,
    /// The sizes of the side again, at other heights from the tip to the end of the flutes.
    pub along: Vec<InspectionRow>,
    /// Each tooth at each spot of a nose, from the end to the side. A square end has no such key.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nose: Vec<NosePoint>,
    /// For each item, the row of its worst tooth. These are not repeated in the JSON.
    #[serde(skip)]
    pub worst_rows: Vec<InspectionRow>,
    /// The lines of the program that do harm, such as by a collision.
    pub faults: Vec<ProgramFault>,
    /// The point of the planned surface that the replayed one is farthest from, mm.
    pub worst_form_at: [f64; 3],
    /// What is doubtful in the program's text.
    pub warnings: Vec<String>,
}

/// One size of one tooth, in mm or degrees as its item calls for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct InspectionRow {
    /// What is measured, such as `rake`.
    pub item: String,
    /// The tooth, from 1; `None` for an item of the whole tool.
    pub tooth: Option<usize>,
    /// The designed value.
    pub wanted: f64,
    /// The measured value; `None` if no such surface is found.
    pub measured: Option<f64>,
    /// How far the two may differ, either way.
    pub tolerance: f64,
    /// The height of the cross-section, mm; `None` for a size that is not measured in one.
    pub z: Option<f64>,
    /// Whether it is in mm, so that a page in inches must convert it.
    #[serde(skip)]
    pub(crate) is_length: bool,
}

/// One tooth at one spot of a nose. Its angles are in degrees, in the plane that holds the
/// outline's normal and the cutting direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NosePoint {
    /// The tooth, from 1.
    pub tooth: usize,
    /// The designed outline's radius there, mm.
    pub radius: f64,
    /// Its height, mm.
    pub z: f64,
    /// The angle of its normal: 0 at the tip, and 90 on a cylinder.
    pub tilt: f64,
    /// How far the edge stands outside the outline, mm.
    pub profile: f64,
    /// The rake of the face under the edge.
    pub rake: f64,
    /// The primary relief.
    pub relief: f64,
}

impl NosePoint {
    fn of(point: &inspect::NosePoint) -> Self {
        Self {
            tooth: point.tooth,
            radius: point.radius,
            z: point.z,
            tilt: point.tilt,
            profile: point.profile,
            rake: point.rake,
            relief: point.relief,
        }
    }
}

/// A line of a program that must not be run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProgramFault {
    /// The line's number, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub message: String,
}

impl Inspection {
    pub(crate) fn of(inspection: &inspect::Inspection) -> Self {
        let worst_rows = inspection.worst_rows().into_iter();
        let faults = inspection.faults.iter().map(|fault| ProgramFault {
            line: fault.line,
            message: fault.message.clone(),
        });

        Self {
            passed: inspection.passed,
            rows: inspection.rows.iter().map(InspectionRow::of).collect(),
            along: inspection.along.iter().map(InspectionRow::of).collect(),
            nose: inspection.nose.iter().map(NosePoint::of).collect(),
            worst_rows: worst_rows.map(InspectionRow::of).collect(),
            faults: faults.collect(),
            worst_form_at: inspection.worst_form_at,
            warnings: inspection.warnings.clone(),
        }
    }
}

impl InspectionRow {
    /// Whether the surface was found, and its size is within the tolerance.
    pub fn passed(&self) -> bool {
        self.measured
            .is_some_and(|measured| (measured - self.wanted).abs() <= self.tolerance)
    }

    pub(crate) fn of(row: &inspect::Row) -> Self {
        Self {
            item: row.item.into(),
            tooth: row.tooth,
            wanted: row.wanted,
            measured: row.measured,
            tolerance: row.tolerance,
            z: row.z,
            is_length: row.is_length(),
        }
    }
}
