//! The lines on a machine's file.

use super::{Summary, short, warning_lines};
use crate::results::MachineCheck;

impl Summary for MachineCheck {
    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("{}: the file is sound", self.name)];
        for axis in &self.axes {
            let by_hand = if axis.hand_set { ", by hand" } else { "" };
            lines.push(format!(
                "  {}+         {}{by_hand}",
                axis.letter, axis.positive_way
            ));
        }
        for pack in &self.packs {
            let wheels = pack.wheels.iter().map(|wheel| {
                let flipped = if wheel.flipped { ", flipped" } else { "" };
                format!("{} at {}{flipped}", wheel.name, short(wheel.offset))
            });
            lines.push(format!(
                "  pack T{}    {}",
                pack.tool_number,
                Vec::from_iter(wheels).join("; ")
            ));
        }

        lines.push(
            "  proving.nc moves each axis a little, in the air. Check each way against this list."
                .into(),
        );
        lines.extend(warning_lines(&self.warnings));
        lines
    }
}
