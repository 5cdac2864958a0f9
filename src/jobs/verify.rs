//! The job of checking a program that may have been edited, or written elsewhere.

use std::path::Path;

use super::planned::Reference;
use super::{Options, Outcome};
use crate::design::Design;
use crate::error::Result;
use crate::input::read_text;
use crate::results::{FORMAT, Inspection, Verification};

/// A larger program is refused unread, MB.
const LARGEST_PROGRAM_MB: u64 = 8;

/// Replays an NC file with the design's wheels and machine, and measures what it grinds.
///
/// A program that runs and fails inspection is no error. Its result says that it has not passed,
/// and its report has a [`failure`](crate::Report::failure).
pub fn verify(
    design: &Design,
    program: impl AsRef<Path>,
    options: &Options,
) -> Result<Outcome<Verification>> {
    let text = read_text(program.as_ref(), LARGEST_PROGRAM_MB)?;
    let file = program.as_ref().display().to_string();

    let planned = design.planned(options)?;
    let own = design.programmed(&planned)?;
    let (body, sections) = planned.sections(None)?;
    let reference = Reference {
        program: &own.program,
        replay: &planned.own_replay(&own)?,
        body: &body,
        surface: &sections.surface(&body),
    };

    let origin = options.origin_on(&own.program.machine)?;
    let replay = planned.replay(&own.program, &text, &file, origin)?;
    let inspection = planned.inspect(&replay, &reference).finish(&[]);
    let remedy = "do not run this program; `flutesmith build` writes a sound one";
    let failure = inspection.require(&text, &file, remedy).err();

    let result = Verification {
        format: FORMAT,
        name: design.name.clone(),
        inspection: Inspection::of(&inspection),
        warnings: inspection.warnings,
    };
    Ok(Outcome::new(result).with_failure(failure))
}
