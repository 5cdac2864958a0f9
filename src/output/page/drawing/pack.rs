//! A wheel pack in section, alone or at work on the bar.

use std::sync::Arc;

use super::axes::both_sides;
use super::chuck::{WHEEL_COLOURS, nearest_approach, outline_samples};
use crate::design::Cutter;
use crate::envelope::Station;
use crate::nc::{Mount, Trial, Workspace, least_grip};
use crate::numeric::{V2, greatest};
use crate::output::dxf::closed_to_axis;
use crate::output::plot::{GREY, Plot, RED, Style};
use crate::plan::Blank;
use crate::units::LengthUnit;

/// A pack's picture shows this much of the housing behind the nose, and this border, in mm.
const HOUSING_SHOWN: f64 = 30.0;
const BORDER: f64 = 12.0;
/// The view from the side runs this far past the end of the bar, in mm, and is this high for its length.
const LENGTH_BEHIND_BAR: f64 = 40.0;
const ASPECT: f64 = 0.4;

/// Everything on the spindle that has one name, as points `(h, radius)` of the working wheel's plane.
struct Body<'a> {
    name: &'a str,
    outline: Vec<V2>,
}

/// The drawing of a pack, in mm.
pub fn pack(mounts: &[Arc<Mount>]) -> String {
    pack_in(LengthUnit::Millimetre, mounts)
}

/// The wheels of one tool number on their arbor, with each one's offset.
pub fn pack_in(unit: LengthUnit, mounts: &[Arc<Mount>]) -> String {
    let first = &mounts[0];
    let radius = first.radius() + BORDER;
    let ends = mounts
        .iter()
        .flat_map(|own| own.outline.h_range.map(|h| own.beyond_nose(h)));
    let title = format!("Pack T{}", first.seat.tool_number);
    let mut plot = Plot::new(&title, unit.axis("from the spindle's nose"), unit.axis(""))
        .equal_axes()
        .within(
            V2::new(-HOUSING_SHOWN, -radius),
            V2::new(greatest(ends) + BORDER, radius),
        );

    let from_nose = |mount: &Mount, outline: Vec<V2>| {
        both_sides(
            outline
                .iter()
                .map(|point| V2::new(mount.beyond_nose(point.x), point.y)),
        )
    };
    // The first bodies are the pack's wheels, and the rest are the machine's.
    for body in bodies(first).into_iter().skip(mounts.len()) {
        plot = plot.draw(
            "",
            Style::Area(0.25),
            GREY,
            vec![from_nose(first, body.outline)],
        );
    }
    for (mount, colour) in mounts.iter().zip(WHEEL_COLOURS.into_iter().cycle()) {
        let section = from_nose(mount, outline_samples(&mount.outline.elements));
        let flipped = if mount.seat.flipped { ", flipped" } else { "" };
        let name = format!(
            "{} at {}{flipped}",
            mount.wheel.name,
            unit.short(mount.nearer_face())
        );
        plot = plot.draw(&name, Style::Area(0.6), colour, vec![section]);
    }
    plot.svg()
}

/// Two views of the pose that a pack finds hardest to clear: from above, and how near each of its
/// bodies comes to the bar's axis.
pub fn pack_at_work(
    cutter: &Cutter,
    blank: &Blank,
    trial: &Trial,
    station: Station,
) -> Vec<String> {
    let unit = cutter.unit;
    let longest = cutter.overall_length - least_grip(cutter);
    // No stick-out helps a pack that strikes the bar, so the chuck is drawn out of the way.
    let needed = if trial.failure.is_some() {
        longest
    } else {
        trial.stickout.min(longest)
    };
    let space = Workspace {
        machine: &cutter.grinding.machine,
        blank,
        stickout: cutter.grinding.stickout.unwrap_or(needed),
    };
    let chuck = Vec::from_iter(space.chuck().flatten());
    let chuck_name = format!("the chuck, {} from the tip", unit.words(space.stickout));
    let length = cutter.overall_length + LENGTH_BEHIND_BAR;

    let title = format!(
        "T{} grinding a {}, from above",
        trial.mount.seat.tool_number,
        trial.role.name()
    );
    let mut above = Plot::new(&title, unit.axis("z"), unit.axis(""))
        .equal_axes()
        .draw(
            "the bar",
            Style::Area(0.6),
            GREY,
            vec![both_sides(blank.outline.clone())],
        )
        .draw(
            &chuck_name,
            Style::Area(0.3),
            RED,
            vec![both_sides(chuck.clone())],
        );
    let mut beside = Plot::new(
        "How near each comes to the bar's axis",
        unit.axis("z"),
        unit.axis("distance from the axis"),
    )
    .equal_axes()
    .within(V2::zeros(), V2::new(length, ASPECT * length))
    .draw(
        "the bar",
        Style::Area(0.4),
        GREY,
        vec![closed_to_axis(&blank.outline)],
    )
    .draw(
        &chuck_name,
        Style::Area(0.3),
        RED,
        vec![closed_to_axis(&chuck)],
    );

    if let Some(steady) = space.steady() {
        let side = [steady.low.z, steady.high.z].map(|z| V2::new(z, steady.high.x));
        above = above.draw(
            "the steady rest",
            Style::Area(0.6),
            RED,
            vec![both_sides(side)],
        );
    }

    let centre = V2::new(station.at.z, station.at.x);
    let (sin, cos) = station.beta.sin_cos();
    let in_plan = |point: V2| centre + V2::new(cos, sin) * point.x + V2::new(-sin, cos) * point.y;
    for (body, colour) in bodies(&trial.mount)
        .into_iter()
        .zip(WHEEL_COLOURS.into_iter().cycle())
    {
        let approach = nearest_approach(&body.outline, station, length);
        let section = both_sides(body.outline).into_iter().map(in_plan).collect();
        above = above.draw(body.name, Style::Area(0.5), colour, vec![section]);
        beside = beside.draw(body.name, Style::Line, colour, vec![approach]);
    }
    vec![above.svg(), beside.svg()]
}

/// The working wheel, and then its riders. The housing's cones are joined into one body.
fn bodies(mount: &Mount) -> Vec<Body<'_>> {
    let mut bodies = vec![Body {
        name: &mount.wheel.name,
        outline: outline_samples(&mount.outline.elements),
    }];
    for riders in mount
        .riders
        .chunk_by(|a, b| a.name == b.name && a.shift == b.shift)
    {
        let rider = &riders[0];
        let sense = if rider.reversed { -1.0 } else { 1.0 };
        // The housing is listed from the nose backward, and each of its cones runs forward.
        let own = riders
            .iter()
            .rev()
            .flat_map(|rider| outline_samples(&rider.elements));
        bodies.push(Body {
            name: &rider.name,
            outline: own
                .map(|point| V2::new(rider.shift + sense * point.x, point.y))
                .collect(),
        });
    }
    bodies
}
