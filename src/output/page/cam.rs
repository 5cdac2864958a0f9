//! The table of the files for CAM, with what each could not hold.

use maud::{Markup, html};

use crate::results::Cam;
use crate::units::LengthUnit;

pub fn cam(cam: &Cam, unit: LengthUnit) -> Markup {
    html! {
        div.wide {
            table {
                tr {
                    th { "File" }
                    th { "diameter" }
                    th.words { "what it is, and what it cannot hold" }
                }
                @for file in [&cam.freecad, &cam.fusion, &cam.linuxcnc, &cam.iso13399] {
                    tr {
                        td.unbroken { code { (file.file) } }
                        td.unbroken { (unit.words(file.diameter)) }
                        td.words {
                            (file.note)
                            ul { @for omission in &file.omissions { li { (omission.note) } } }
                        }
                    }
                }
            }
            p.note {
                "Where a format cannot hold a shape, its tool is the larger one. "
                "A path for it may leave stock, but keeps the real tool out of the part."
            }
        }
    }
}
