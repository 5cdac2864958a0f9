//! One line of a LinuxCNC tool table, which holds only a diameter.

use super::{CamTool, Omissions};
use crate::design::Nose;
use crate::results::{CamFeature, CamFile};

pub const FILE: &str = "tool.tbl";

/// The most characters of the name. LinuxCNC reads a line of over 255 as two.
const LONGEST_NAME: usize = 120;

pub fn text(tool: &CamTool) -> String {
    let diameter = tool.length(2.0 * tool.cutter.greatest_cutting_radius());

    // A table does not state its unit, so the comment does. A second `;` would end the comment.
    let is_plain = |c: char| c.is_ascii_graphic() && c != ';';
    let name = tool.name.chars().take(LONGEST_NAME);
    let name = String::from_iter(name.map(|c| if is_plain(c) { c } else { ' ' }));
    let unit = tool.cutter.unit.symbol();
    format!("T1 P1 D{diameter} ;[{unit}] {}\n", name.trim())
}

pub fn result(tool: &CamTool) -> CamFile {
    let teeth = &tool.cutter.teeth;

    let mut omissions = Omissions::default();
    omissions.note_if(
        teeth.nose != Nose::Square,
        CamFeature::Nose,
        "The nose is left out, so the tool is a plain cylinder.",
    );
    omissions.note_if(
        teeth.taper != 0.0,
        CamFeature::Taper,
        "The taper is written as its greatest cutting diameter.",
    );
    omissions.note_if(
        teeth.left_cut,
        CamFeature::Hand,
        "The table cannot say that the tool needs M4.",
    );

    let note = "A line for a LinuxCNC tool table, as tool 1 and in the design's unit, \
                which must be the machine's. Measure the length offset on the machine.";
    let radius = tool.cutter.greatest_cutting_radius();
    tool.described(FILE, radius, note, omissions)
}
