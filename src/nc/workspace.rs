//! The bar in its chuck, and proofs that all that the spindle carries keeps clear of them.

use super::tooling::Mount;
use crate::envelope::Stroke;
use crate::machine::Machine;
use crate::numeric::{V2, V3, greatest, least, least_by};
use crate::plan::{Blank, Cuboid, Frustum, gap};

/// A steady rest reaches this far below its top, in mm, which is past any wheel.
const STEADY_DEPTH: f64 = 1000.0;

/// The unground bar, held in the machine's chuck.
#[derive(Clone, Copy)]
pub struct Workspace<'a> {
    pub machine: &'a Machine,
    pub blank: &'a Blank,
    /// From the finished tip to the chuck's face, in mm.
    pub stickout: f64,
}

/// The two bodies that come nearest to each other in a stroke.
#[derive(Clone, Copy, Debug)]
pub struct Approach<'a> {
    /// A lower bound on the gap between them, in mm. It is 0 if they may touch.
    pub gap: f64,
    /// Their names, for messages.
    pub mover: &'a str,
    pub obstacle: &'static str,
}

impl Approach<'_> {
    const NONE: Self = Self {
        gap: f64::INFINITY,
        mover: "",
        obstacle: "",
    };

    /// Such as "the arbor strikes the chuck".
    pub fn strike(&self) -> String {
        format!("{} strikes {}", self.mover, self.obstacle)
    }
}

impl Workspace<'_> {
    /// The nearest that anything on the spindle comes to the chuck or the steady rest.
    pub fn nearest_to_workhead<'m>(&self, mount: &'m Mount, stroke: Stroke) -> Approach<'m> {
        let wheel = &*mount.outline;
        let mut approaches = Vec::new();
        let mut add = |mover, to_chuck: f64, to_steady: Option<f64>| {
            let gaps = [
                ("the chuck", Some(to_chuck)),
                ("the steady rest", to_steady),
            ];
            for (obstacle, gap) in gaps {
                approaches.extend(gap.map(|gap| Approach {
                    gap,
                    mover,
                    obstacle,
                }));
            }
        };

        add(
            "the wheel",
            least(self.chuck().map(|frustum| gap(wheel, stroke, frustum))),
            self.steady().map(|steady| gap(wheel, stroke, steady)),
        );
        for rider in &mount.riders {
            add(
                &rider.name,
                least(self.chuck().map(|frustum| rider.gap(stroke, frustum))),
                self.steady().map(|steady| rider.gap(stroke, steady)),
            );
        }
        least_by(approaches, |approach| approach.gap).unwrap_or(Approach::NONE)
    }

    /// The nearest that anything on the spindle but the working wheel comes to the bar.
    pub fn idle_nearest_to_bar<'m>(&self, mount: &'m Mount, stroke: Stroke) -> Approach<'m> {
        let approaches = mount.riders.iter().map(|rider| Approach {
            gap: least(self.blank.frusta().map(|part| rider.gap(stroke, part))),
            mover: &rider.name,
            obstacle: "the bar",
        });
        least_by(approaches, |approach| approach.gap).unwrap_or(Approach::NONE)
    }

    /// Whether everything on the spindle is proven to keep more than this gap from everything else.
    pub fn is_clear(&self, mount: &Mount, stroke: Stroke, gap: f64) -> bool {
        self.blank.gap(&mount.outline, stroke) > gap
            && self.idle_nearest_to_bar(mount, stroke).gap > gap
            && self.nearest_to_workhead(mount, stroke).gap > gap
    }

    /// The height that is above the bar, the chuck and the steady rest.
    pub fn greatest_height(&self) -> f64 {
        let chuck_radius = greatest(self.chuck().flatten().map(|point| point.y));
        let steady_top = self.steady().map_or(0.0, |steady| steady.high.y);
        chuck_radius
            .max(steady_top)
            .max(self.blank.greatest_radius())
    }

    /// The chuck as a row of cones in the tool frame.
    pub fn chuck(&self) -> impl Iterator<Item = Frustum> + '_ {
        let [_, shank_end] = self.blank.z_range();
        let face = V2::new(self.stickout, self.blank.radius_at(shank_end));
        self.machine
            .chuck
            .windows(2)
            .map(move |pair| [face + pair[0], face + pair[1]])
    }

    pub fn steady(&self) -> Option<Cuboid> {
        let steady = self.machine.steady?;
        let [near, far] = steady.from_chuck;
        let side = steady.width / 2.0;
        Some(Cuboid {
            low: V3::new(-side, steady.top - STEADY_DEPTH, self.stickout - far),
            high: V3::new(side, steady.top, self.stickout - near),
        })
    }
}
