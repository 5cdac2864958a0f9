//! The faces of the simplified wireframe, each laid out over the exact surface that it came from.

use rayon::prelude::*;

use super::scale::Scale;
use super::sheet::Sheet;
use super::wireframe::{Half, Wireframe};
use crate::ground::Lost;
use crate::numeric::{V2, V3, crosses_itself, double_area, encloses, greatest};
use crate::plan::Role;
use crate::solid::chart::Chart;
use crate::solid::role::FaceRole;
use crate::solid::surface::Surface;

/// A face of the exact solid, or the clamped one.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub chart: &'a Chart,
    pub surface: &'a Surface,
    pub role: FaceRole,
}

/// A point of an edge, and its place on the face beside it.
#[derive(Clone, Copy)]
pub struct Pin {
    pub uv: V2,
    pub point: V3,
}

/// One loop of a face.
pub struct Boundary {
    pub halves: Vec<Half>,
    /// Those of each half in turn, without its last.
    pub pins: Vec<Pin>,
}

/// A face of the simplified solid.
pub struct Layout<'a> {
    pub source: Source<'a>,
    pub sheet: Sheet<'a>,
    /// The outer boundary, and then any holes.
    pub boundaries: Vec<Boundary>,
}

/// The wireframe, with points along each of its edges from start to end.
pub struct Divided<'a> {
    pub frame: &'a Wireframe,
    /// Empty for an edge that was taken out.
    pub points: Vec<Vec<V3>>,
}

impl Boundary {
    pub fn outline(&self) -> Vec<V2> {
        self.pins.iter().map(|pin| pin.uv).collect()
    }
}

impl Divided<'_> {
    /// In the order of travel.
    pub fn along(&self, half: Half) -> Vec<V3> {
        let mut points = self.points[half.edge()].clone();
        if !half.is_forward() {
            points.reverse();
        }
        points
    }

    /// Every face, in the order of their sources.
    pub fn lay_out<'a>(
        &self,
        sources: &[Source<'a>],
        scale: Scale,
    ) -> Result<Vec<Layout<'a>>, Lost> {
        let mut loops_by_face = vec![Vec::new(); sources.len()];
        for halves in self.frame.loops() {
            loops_by_face[self.frame.face(halves[0])].push(halves);
        }

        let by_face: Vec<Result<Vec<Layout>, Lost>> = loops_by_face
            .into_par_iter()
            .zip(sources)
            .map(|(loops, &source)| self.pieces_of(source, loops, scale))
            .collect();
        let by_face: Vec<Vec<Layout>> = by_face.into_iter().collect::<Result<_, _>>()?;
        Ok(by_face.into_iter().flatten().collect())
    }

    /// What is left of one exact face. Pinches may have parted it.
    fn pieces_of<'a>(
        &self,
        source: Source<'a>,
        loops: Vec<Vec<Half>>,
        scale: Scale,
    ) -> Result<Vec<Layout<'a>>, Lost> {
        let mut pieces = Vec::new();
        let mut holes = Vec::new();
        for halves in loops {
            let (sheet, boundary) = self.loop_on_sheet(source, halves, scale)?;
            if double_area(&boundary.outline()) > 0.0 {
                let boundaries = vec![boundary];
                pieces.push(Layout {
                    source,
                    sheet,
                    boundaries,
                });
            } else {
                holes.push(boundary);
            }
        }

        for hole in holes {
            let Pin { uv, point } = hole.pins[0];
            let is_around = |piece: &&mut Layout| {
                !piece.sheet.is_flattened && encloses(&piece.boundaries[0].outline(), uv)
            };
            match pieces.iter_mut().find(is_around) {
                Some(piece) => piece.boundaries.push(hole),
                None => return Err(Lost::new(point, "a face is turned inside out")),
            }
        }
        Ok(pieces)
    }

    fn loop_on_sheet<'a>(
        &self,
        source: Source<'a>,
        halves: Vec<Half>,
        scale: Scale,
    ) -> Result<(Sheet<'a>, Boundary), Lost> {
        // The root of a flute or of a serration carries stress, so it stays round.
        let widest_flattened = match source.role.operation().map(|own| own.role) {
            Some(Role::Flute | Role::Serration) | None => 0.0,
            Some(_) => scale.widest_chamfer(),
        };
        let samples = halves.iter().flat_map(|&half| self.frame.samples(half));
        let anchored: Vec<V2> = samples.map(|sample| sample.anchors[0].uv).collect();
        let sheet = Sheet::new(source.chart, &anchored, widest_flattened);

        // The loop round a chamfer or a speck says all that there is to say of its face.
        let ring: Vec<V3> = halves
            .iter()
            .flat_map(|&half| self.along(half).split_off(1))
            .collect();
        let extent = greatest(ring.iter().map(|point| (point - ring[0]).norm()));
        let is_speck = extent < widest_flattened.max(scale.widest_speck());
        if (sheet.is_flattened || is_speck)
            && double_area(&anchored) > 0.0
            && let Some(spanning) = Sheet::spanning(source.chart, &ring)
            && let Ok(boundary) = self.boundary(&spanning, halves.clone())
        {
            return Ok((spanning, boundary));
        }

        let boundary = self.boundary(&sheet, halves)?;
        Ok((sheet, boundary))
    }

    fn boundary(&self, sheet: &Sheet, halves: Vec<Half>) -> Result<Boundary, Lost> {
        let mut pins = Vec::new();
        for &half in &halves {
            let shape = self.frame.shape(half);
            let samples = self.frame.samples(half);
            let mut along = 0.0;
            for pair in self.along(half).windows(2) {
                let guess = samples[shape.place(along).index].anchors[0].uv;
                let point = pair[0];
                let uv = sheet.locate(point, guess);
                pins.push(Pin { uv, point });
                along += (pair[1] - pair[0]).norm();
            }
        }

        let boundary = Boundary { halves, pins };
        match crosses_itself(&boundary.outline()) {
            Some(place) => Err(Lost::new(
                boundary.pins[place].point,
                "the edges of a face cross",
            )),
            None => Ok(boundary),
        }
    }
}
