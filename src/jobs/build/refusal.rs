//! The drawings for the page of a design that cannot be ground.
//!
//! A refusal may bring a sketch of its own, such as that of a gouge. Otherwise the stages are run
//! again as far as they go, for what can be drawn of each.

use crate::design::{Cutter, Design};
use crate::error::{Error, ErrorKind, Sketch};
use crate::jobs::Options;
use crate::nc::hardest_trial;
use crate::output::page::{self, drawing, plots};

/// Gives a refusal its page. An error in the input has none.
pub fn with_page(design: &Design, options: &Options, mut error: Error) -> Error {
    let (Ok(cutter), ErrorKind::Refused) = (design.cutter(), error.kind()) else {
        return error;
    };

    let mut svgs = Vec::new();
    let sketch = match error.sketch.take() {
        Some(sketch) => *sketch,
        None => {
            svgs.extend(unrouted_drawings(design, cutter, options));
            flutes_sketch(design, cutter, options)
        }
    };

    let section = drawing::section(cutter, &sketch, None);
    svgs.push(section.svg());
    svgs.extend(drawing::detail(section, cutter, &sketch));
    svgs.extend(plots::serration(&design.teeth));

    error.page = Some(page::refusal(&design.name, cutter, &error, &svgs));
    error
}

/// The wheels against the chuck, if the design can be planned but not routed on its machine. Where
/// more than a wheel is checked, the pose that is hardest to clear is drawn.
fn unrouted_drawings(design: &Design, cutter: &Cutter, options: &Options) -> Vec<String> {
    let Ok(planned) = design.planned(options) else {
        return Vec::new();
    };
    if design.programmed(&planned).is_ok() {
        return Vec::new();
    }

    let machine = &cutter.grinding.machine;
    let has_bodies =
        machine.has_arbors() || !machine.housing.is_empty() || machine.steady.is_some();
    match has_bodies
        .then(|| hardest_trial(cutter, &planned.plan))
        .flatten()
    {
        Some((trial, station)) => {
            drawing::pack_at_work(cutter, &planned.plan.blank, &trial, station)
        }
        None => vec![drawing::side(cutter, &planned.plan)],
    }
}

/// The flutes at half their length, or the bare bar if they have no set-up.
fn flutes_sketch(design: &Design, cutter: &Cutter, options: &Options) -> Sketch {
    match design.set_up(options) {
        Ok((setup, _)) => Sketch::of(cutter, &setup.flutes, cutter.flute_length / 2.0, None),
        Err(_) => Sketch::default(),
    }
}
