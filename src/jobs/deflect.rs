//! The job of finding how stiff the ground tool is, and how far its cut bends it.

use super::milling::Milled;
use super::{Options, Outcome};
use crate::design::{Cutter, Design};
use crate::error::Result;
use crate::ground::{Body, Sections};
use crate::milling::{Edges, Forces};
use crate::output::{Files, optional_file, tables};
use crate::results::{self, Bending, FORMAT};
use crate::stiffness::{Response, Stiffness};

/// Finds the stiffness of the ground tool and, if the design has a `[cut]`, its deflection.
///
/// The files are the tables of that deflection, such as `deflection.csv` and `wall.csv`.
pub fn deflect(design: &Design) -> Result<Outcome<Bending>> {
    let (planned, milled) = rayon::join(|| design.planned(&Options::default()), || design.milled());
    let planned = planned?;
    let milled = milled?;

    let (body, sections) = planned.sections(None)?;
    let bent = Bent::of(design, &planned.cutter, &body, &sections, milled.as_ref())?;

    let files = bent.files();
    let result = Bending {
        format: FORMAT,
        name: design.name.clone(),
        stiffness: bent.stiffness,
        forces: milled.map(|milled| milled.result),
        deflection: bent.deflection,
        warnings: planned.warnings(),
    };
    Ok(Outcome::new(result).with_files(files))
}

/// Grinds a design, and gives a function that finds its stiffness anew and does nothing else.
///
/// This is for the benchmarks, and is no part of the stable API.
#[doc(hidden)]
pub fn stiffness_step(design: &Design) -> Result<impl Fn() -> Result<results::Stiffness> + use<>> {
    let planned = design.planned(&Options::default())?;
    let (body, sections) = planned.sections(None)?;
    let stickout = design.stickout(&planned.cutter, &body);
    Ok(move || {
        let model = Stiffness::of(&planned.cutter, &body, &sections, stickout)?;
        Ok(results::Stiffness::of(&planned.cutter, &model))
    })
}

/// The ground tool in its holder, under the design's cut if there is one.
pub struct Bent<'a> {
    pub model: Stiffness<'a>,
    pub response: Option<Response>,
    /// The figures of `model`.
    pub stiffness: results::Stiffness,
    /// The figures of `response`.
    pub deflection: Option<results::Deflection>,
}

impl<'a> Bent<'a> {
    pub fn of(
        design: &Design,
        cutter: &'a Cutter,
        body: &'a Body,
        sections: &'a Sections,
        milled: Option<&Milled>,
    ) -> Result<Self> {
        // The same cut at the tool's full depth shows how the wall's error grows with depth.
        let stickout = design.stickout(cutter, body);
        let full_depth = cutter.flute_length.min(stickout);
        let (model, deepest) = rayon::join(
            || Stiffness::of(cutter, body, sections, stickout),
            || milled.map(|own| Forces::of(&Edges::of(&design.teeth, full_depth), &own.cut)),
        );
        let model = model?;

        let mut bent = Self {
            stiffness: results::Stiffness::of(cutter, &model),
            model,
            response: None,
            deflection: None,
        };
        if let (Some(Milled { cut, forces, .. }), Some(deepest)) = (milled, deepest) {
            let response = bent.model.response(&design.teeth, cut, forces, &deepest);
            bent.deflection = Some(results::Deflection::of(cutter, cut, &response));
            bent.response = Some(response);
        }
        Ok(bent)
    }

    pub fn files(&self) -> Files {
        tables::deflections(self.response.as_ref())
            .into_iter()
            .map(|(name, text)| optional_file(name, text))
            .collect()
    }
}
