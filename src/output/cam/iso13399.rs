//! The tool's sizes under the names of ISO 13399, as a table to copy into a tool database.
//!
//! No text of the user's is in it, so a spreadsheet finds nothing there to run.

use super::{CamTool, Omissions};
use crate::design::Nose;
use crate::output::summary::rounded;
use crate::results::{CamFeature, CamFile};

pub const FILE: &str = "tool-iso13399.csv";
const ANGLE_DECIMALS: u32 = 6;

struct Table<'a> {
    tool: &'a CamTool<'a>,
    text: String,
}

impl Table<'_> {
    fn row(&mut self, name: &str, value: impl std::fmt::Display, unit: &str, meaning: &str) {
        self.text += &format!("{name},{value},{unit},{meaning}\n");
    }

    fn length(&mut self, name: &str, length_mm: f64, meaning: &str) {
        let unit = self.tool.cutter.unit.symbol();
        self.row(name, self.tool.length(length_mm), unit, meaning);
    }

    fn angle(&mut self, name: &str, degrees: f64, meaning: &str) {
        self.row(name, rounded(degrees, ANGLE_DECIMALS), "deg", meaning);
    }

    fn outline(&mut self) {
        let cutter = self.tool.cutter;
        let teeth = &cutter.teeth;
        self.length("DC", 2.0 * teeth.radius, "cutting diameter");
        if teeth.taper > 0.0 {
            let widest = 2.0 * cutter.greatest_cutting_radius();
            self.length("DCX", widest, "greatest cutting diameter");
        }
        self.length("APMX", cutter.flute_length, "greatest depth of cut");
        self.length("OAL", cutter.overall_length, "overall length");
        self.length("DCONMS", 2.0 * cutter.shank_radius, "shank diameter");
        if let Some(neck) = cutter.neck_radius {
            self.length("DN", 2.0 * neck, "neck diameter");
        }
        self.length("LU", usable_length(self.tool), "usable length");

        match teeth.nose {
            Nose::Square => {}
            Nose::Radius(radius) => self.length("RE", radius, "corner radius"),
            Nose::Ball => self.length("RE", teeth.radius, "radius of the ball"),
            Nose::Chamfer { width, angle } => {
                self.length("CHW", width, "radial width of the corner chamfer");
                self.angle("KCH", angle, "angle of that chamfer to the end");
            }
        }
        if teeth.taper != 0.0 {
            self.angle("BHTA", teeth.taper, "half angle of the taper");
        }
    }

    fn teeth(&mut self) {
        let cutter = self.tool.cutter;
        let teeth = &cutter.teeth;
        let helix_hand = if teeth.left_helix { "L" } else { "R" };
        let cut_hand = if teeth.left_cut { "L" } else { "R" };

        self.angle("FHA", teeth.helix[0], "helix angle");
        self.angle("GAMF", cutter.flutes[0].rake, "radial rake");
        if let Some(end) = cutter.end {
            self.angle("GAMP", end.axial_rake, "axial rake");
        }
        self.row("NOF", teeth.count(), "", "number of flutes");
        let centre = u8::from(cutter.cuts_to_centre());
        self.row("CCC", centre, "", "1 if the end cuts to its centre");
        self.row("HAND", cut_hand, "", "hand of cut");
        self.row("FHH", helix_hand, "", "hand of the helix");
    }
}

pub fn text(tool: &CamTool) -> String {
    let mut table = Table {
        tool,
        text: "name,value,unit,meaning\n".into(),
    };
    table.outline();
    table.teeth();
    table.text
}

/// How deep the tool reaches beside a wall: to the end of a neck that clears it, or of the flutes.
fn usable_length(tool: &CamTool) -> f64 {
    let cutter = tool.cutter;
    let clears = |&neck: &f64| neck < cutter.greatest_cutting_radius();
    let neck = cutter.neck_radius.filter(clears);
    let mut joints = tool.blank.outline.iter();
    let end = joints.rfind(|joint| Some(joint.y) == neck);
    end.map_or(cutter.flute_length, |joint| joint.x)
}

pub fn result(tool: &CamTool) -> CamFile {
    let teeth = &tool.cutter.teeth;
    let differ = |values: &[f64]| values.iter().any(|&value| value != values[0]);
    let changes = teeth.helix_gain.iter().any(|&gain| gain != 0.0)
        || (teeth.constant_lead && teeth.taper != 0.0);

    let mut omissions = Omissions::default();
    omissions.note_if(
        differ(&teeth.helix) || changes,
        CamFeature::Helix,
        "The helix varies, and FHA is that of flute 1 at the tip.",
    );
    omissions.note_if(
        differ(&teeth.pitch),
        CamFeature::Pitch,
        "The uneven pitch is left out.",
    );

    let note = "A table of sizes under ISO 13399's names. It is not an ISO 13399 exchange file.";
    tool.described(FILE, teeth.radius, note, omissions)
}
