//! The steps that the grinding jobs share: from a design to its set-up, its plan and its program,
//! and from a program back to measurements.

use super::Options;
use crate::design::{Cutter, Design};
use crate::error::Result;
use crate::ground::{Body, Sections, Winding};
use crate::inspect::{Inspector, Wanted};
use crate::machine::Position;
use crate::nc::{Program, Replay, Setting, hardest_trial, post};
use crate::numeric::V3;
use crate::plan::{Operation, Plan, Role};
use crate::setup::Setup;
use crate::solid::{AnalysisFaces, AnalysisSolid, Request, Solid, WantedAnalysis};

/// The name of the planned program's file.
pub const PROGRAM_FILE: &str = "program.nc";

/// Each wheel that is passed over costs a whole plan, so the search ends after this many. That is
/// enough to pass every cup, dish and cone of the library.
const MOST_BARRED_WHEELS: usize = 14;

/// The solid for CAE keeps every feature of this share of a serration's amplitude, so that the
/// valleys, where such a tool breaks, keep their shape.
const KEPT_OF_AMPLITUDE: f64 = 0.3;

/// A wheel that the machine cannot bring to the surface that it was chosen for.
struct UnfitWheel {
    wheel: String,
    role: Role,
    obstacle: String,
}

/// A design that has been planned.
pub(crate) struct Planned {
    /// What the program aims at. This is the designed cutter, unless measurements correct it.
    pub cutter: Cutter,
    pub setup: Setup,
    pub plan: Plan,
}

/// A plan that has been routed for its machine.
pub struct Programmed {
    pub program: Program,
    /// The program in the machine's dialect.
    pub text: String,
}

impl Design {
    /// The fluting set-up, and the cutter that it aims at.
    pub(super) fn set_up(&self, options: &Options) -> Result<(Setup, Cutter)> {
        self.set_up_for(self.cutter()?, options)
    }

    fn set_up_for(&self, cutter: &Cutter, options: &Options) -> Result<(Setup, Cutter)> {
        options.check(cutter)?;
        let setup = Setup::solve(cutter, &self.places)?;
        let cutter = Cutter {
            give: setup.give,
            ..cutter.clone()
        };
        match options.measured {
            Some(measured) => setup.corrected(&cutter, &self.places, measured),
            None => Ok((setup, cutter)),
        }
    }

    /// The plan with the best wheels that the machine can bring to the bar. If there are none, it is the
    /// plan with the best of all, which is refused when it is routed.
    pub(crate) fn planned(&self, options: &Options) -> Result<Planned> {
        let best = self.planned_for(self.cutter()?, options)?;
        Ok(self.with_other_wheels(&best, options).unwrap_or(best))
    }

    /// Bars each wheel that cannot clear, until a plan does. It is `None` if the best one does already.
    fn with_other_wheels(&self, best: &Planned, options: &Options) -> Option<Planned> {
        let mut cutter = self.cutter().ok()?.clone();
        let mut unfit = best.unfit_wheel()?;
        let mut warnings = Vec::new();

        for _ in 0..MOST_BARRED_WHEELS {
            let bar = (unfit.role.duty()?, unfit.wheel.clone());
            // A wheel that the design names is used however often it is barred.
            if cutter.grinding.barred.contains(&bar) {
                return None;
            }
            cutter.grinding.barred.push(bar);
            warnings.push(format!(
                "wheel {} is passed over for the {}, since {}",
                unfit.wheel,
                unfit.role.name(),
                unfit.obstacle
            ));

            let mut planned = self.planned_for(&cutter, options).ok()?;
            match planned.unfit_wheel() {
                Some(next) => unfit = next,
                None => {
                    planned.plan.warnings.extend(warnings);
                    return Some(planned);
                }
            }
        }
        None
    }

    fn planned_for(&self, cutter: &Cutter, options: &Options) -> Result<Planned> {
        let (setup, cutter) = self.set_up_for(cutter, options)?;
        let plan = Plan::new(&cutter, &setup, &self.places)?;
        Ok(Planned {
            cutter,
            setup,
            plan,
        })
    }

    pub(super) fn programmed(&self, planned: &Planned) -> Result<Programmed> {
        let Planned { cutter, plan, .. } = planned;
        let program = Program::new(cutter, plan, &self.places)?;
        let text = post(&program, &self.name);
        Ok(Programmed { program, text })
    }
}

impl Planned {
    /// The wheel that its arbor, its pack or the housing hinders most, if any keeps it from its work.
    fn unfit_wheel(&self) -> Option<UnfitWheel> {
        if !self.cutter.grinding.machine.has_arbors() {
            return None;
        }
        let (trial, _) = hardest_trial(&self.cutter, &self.plan)?;
        Some(UnfitWheel {
            obstacle: trial.obstacle(&self.cutter)?,
            wheel: trial.mount.wheel.name.clone(),
            role: trial.role,
        })
    }

    /// The body that the plan leaves, whole or up to a height, and its cross-sections.
    pub fn sections(&self, cut_at: Option<f64>) -> Result<(Body, Sections)> {
        let flute_length = self.cutter.flute_length;
        let body = Body::of(&self.plan, flute_length, cut_at)?;
        let mut winding = Winding::of(&self.cutter.teeth, flute_length);
        winding.ribs = self
            .plan
            .serrating
            .as_ref()
            .map_or(1, |serrating| serrating.ribs);
        let sections = Sections::of(&body, winding);
        Ok((body, sections))
    }

    /// The exact solid of a body that the plan leaves.
    pub fn solid(&self, body: &Body, sections: &Sections, options: &Options) -> Result<Solid> {
        let request = Request {
            operations: self
                .plan
                .operations
                .iter()
                .map(Operation::surface)
                .collect(),
            left_cut: self.cutter.teeth.left_cut,
            sections,
            mesh_tolerance: options.mesh_tolerance(body.radius),
        };
        Solid::build(body, &request)
    }

    /// The solid for CAE, from the exact one, up to the height `clamp`.
    pub fn simplified(
        &self,
        exact: &Result<Solid>,
        body: &Body,
        clamp: f64,
        faces: AnalysisFaces,
    ) -> Result<AnalysisSolid> {
        let kept = match &self.cutter.teeth.serration {
            Some(serration) => KEPT_OF_AMPLITUDE * serration.profile.amplitude,
            None => f64::INFINITY,
        };
        AnalysisSolid::of(
            exact.as_ref().map_err(Clone::clone)?,
            body,
            WantedAnalysis { clamp, kept, faces },
        )
    }

    pub fn warnings(&self) -> Vec<String> {
        [&self.setup.warnings[..], &self.plan.warnings].concat()
    }

    /// Reads a text back into moves, on the machine as it is set up for the planned program. The text's
    /// work zero lies at `origin`.
    pub fn replay(
        &self,
        program: &Program,
        text: &str,
        file: &str,
        origin: Position,
    ) -> Result<Replay> {
        let setting = Setting {
            space: program.workspace(&self.plan.blank),
            tooling: &program.tooling,
            origin,
        };
        Replay::of(text, file, setting)
    }

    /// The replay of the planned program's own text.
    pub fn own_replay(&self, own: &Programmed) -> Result<Replay> {
        self.replay(&own.program, &own.text, PROGRAM_FILE, Position::default())
    }

    /// Measures what a replay grinds, and holds it against what the plan should make.
    pub fn inspect(&self, replay: &Replay, reference: &Reference) -> Inspector<'_> {
        let wanted = Wanted {
            cutter: &self.cutter,
            blank: &self.plan.blank,
            end_teeth: &self.plan.end_teeth,
            body: reference.body,
            moves: &reference.replay.moves,
            surface: reference.surface,
        };
        Inspector::new(
            replay,
            &wanted,
            reference.program.workspace(&self.plan.blank),
        )
    }
}

/// The planned program and what it makes, which an inspection holds a replay against.
pub struct Reference<'a> {
    pub program: &'a Program,
    /// The replay of that program's own text.
    pub replay: &'a Replay,
    pub body: &'a Body,
    /// Points of the body's surface, at which the form is checked.
    pub surface: &'a [V3],
}
