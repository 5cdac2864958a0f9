//! Marks as DXF entities. A dimension is an entity that holds what it measures, with a block of
//! its own that holds its picture.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_4;

use super::Placement;
use super::groups::{
    BULGE, CLASS, FLAGS, Groups, Handle, LAYER, NAME, POINT, SECOND_POINT, TEXT, encoded,
};
use crate::numeric::V2;
use crate::output::marks::{Dimension, HATCH_PITCH, Hatch, Layer, Mark, Measure, Text};
use crate::output::polyline::{Polyline, heading, left_of};

/// The record of the block that holds the drawing itself. All other handles follow it.
pub const MODEL_SPACE: Handle = Handle(1);

const ANGLE: u16 = 50;

/// The entities of a file, and what they need of its tables.
pub struct Entities {
    pub placement: Placement,
    pub groups: Groups,
    pub blocks: Vec<Block>,
    pub layers: BTreeSet<Layer>,
    /// The scale of each view that has a dimension. Each has a style, named by [`style_name`].
    pub scales: Vec<f64>,
    /// The corners of a box round all vertices.
    pub extent: [V2; 2],
    pub next_handle: Handle,
    /// The block that is being written.
    owner: Handle,
}

pub struct Block {
    pub name: String,
    pub record: Handle,
    pub groups: Groups,
}

pub fn style_name(index: usize) -> String {
    format!("VIEW{}", index + 1)
}

impl Entities {
    pub fn of(marks: &[Mark], placement: Placement) -> Self {
        let mut entities = Self {
            placement,
            groups: Groups::default(),
            blocks: Vec::new(),
            layers: BTreeSet::new(),
            scales: Vec::new(),
            extent: [V2::zeros(); 2],
            next_handle: Handle(MODEL_SPACE.0 + 1),
            owner: MODEL_SPACE,
        };
        entities.add(marks);
        entities
    }

    fn add(&mut self, marks: &[Mark]) {
        for mark in marks {
            match mark {
                Mark::Line(layer, polyline) => self.polyline(*layer, polyline),
                Mark::Text(layer, text) => self.text(*layer, text),
                Mark::Arrowhead(corners) => self.triangle(*corners),
                Mark::Hatch(hatch) => self.hatch(hatch),
                Mark::Dimension(dimension) => self.dimension(dimension),
            }
        }
    }

    fn start(&mut self, kind: &str, layer: Layer, class: &str) -> &mut Groups {
        self.layers.insert(layer);
        self.groups
            .record(kind, self.next_handle.take(), self.owner)
            .put(CLASS, "AcDbEntity")
            .put(LAYER, layer.name())
            .put(CLASS, class)
    }

    fn point(&mut self, code: u16, on_sheet: V2) -> &mut Self {
        self.groups.point(code, self.placement.point(on_sheet));
        self
    }

    fn polyline(&mut self, layer: Layer, polyline: &Polyline) {
        const VERTEX_COUNT: u16 = 90;

        self.start("LWPOLYLINE", layer, "AcDbPolyline")
            .put(VERTEX_COUNT, polyline.vertices.len())
            .put(FLAGS, u8::from(polyline.closed));
        for vertex in &polyline.vertices {
            let at = self.placement.point(vertex.at);
            self.extent = [self.extent[0].inf(&at), self.extent[1].sup(&at)];
            self.groups.flat_point(POINT, at);
            if vertex.bulge != 0.0 {
                self.groups.real(BULGE, vertex.bulge);
            }
        }
    }

    fn text(&mut self, layer: Layer, text: &Text) {
        const HEIGHT: u16 = 40;
        const IS_CENTRED: u16 = 72;
        const UPRIGHT_PLACE: u16 = 73;
        const AT_MIDDLE: u8 = 2;

        let at = self.placement.point(text.at);
        let height = self.placement.length(text.height);
        self.start("TEXT", layer, "AcDbText")
            .point(POINT, at)
            .real(HEIGHT, height)
            .put(TEXT, encoded(&text.words))
            .real(ANGLE, text.angle.to_degrees())
            .put(IS_CENTRED, u8::from(text.is_centred))
            .point(SECOND_POINT, at)
            .put(CLASS, "AcDbText")
            .put(UPRIGHT_PLACE, AT_MIDDLE);
    }

    /// A solid has four corners, of which the last two may be one.
    fn triangle(&mut self, [first, second, third]: [V2; 3]) {
        self.start("SOLID", Layer::Dimensions, "AcDbTrace");
        for (code, corner) in (POINT..).zip([first, second, third, third]) {
            self.point(code, corner);
        }
    }

    fn hatch(&mut self, hatch: &Hatch) {
        const NORMAL: [(u16, u8); 3] = [(210, 0), (220, 0), (230, 1)];
        /// It is not a solid fill, and not tied to other entities.
        const PLAIN: [(u16, u8); 2] = [(70, 0), (71, 0)];
        const RING_COUNT: u16 = 91;
        /// The ring is a polyline, has bulges, and is closed.
        const POLYLINE_RING: [(u16, u8); 3] = [(92, 2), (72, 1), (73, 1)];
        const VERTEX_COUNT: u16 = 93;
        const SOURCE_COUNT: u16 = 97;

        self.start("HATCH", Layer::Hatch, "AcDbHatch")
            .point(POINT, V2::zeros())
            .put_all(&NORMAL)
            .put(NAME, "_USER")
            .put_all(&PLAIN)
            .put(RING_COUNT, hatch.rings.len());
        for ring in &hatch.rings {
            self.groups
                .put_all(&POLYLINE_RING)
                .put(VERTEX_COUNT, ring.vertices.len());
            for vertex in &ring.vertices {
                let at = self.placement.point(vertex.at);
                self.groups.flat_point(POINT, at).real(BULGE, vertex.bulge);
            }
            self.groups.put(SOURCE_COUNT, 0);
        }
        self.hatch_pattern();
    }

    fn hatch_pattern(&mut self) {
        /// Islands are left clear, and the pattern is the user's own.
        const OWN_PATTERN: [(u16, u8); 2] = [(75, 0), (76, 0)];
        const PATTERN_ANGLE: u16 = 52;
        const PITCH: u16 = 41;
        /// It is not crossed, and has one family of lines: at 45°, through the origin.
        const ONE_FAMILY: [(u16, u8); 5] = [(77, 0), (78, 1), (53, 45), (43, 0), (44, 0)];
        const STEP: [u16; 2] = [45, 46];
        /// Its lines have no dashes, and it has no seed points.
        const NOTHING_MORE: [(u16, u8); 2] = [(79, 0), (98, 0)];

        let pitch = self.placement.length(HATCH_PITCH);
        let step = pitch * left_of(heading(FRAC_PI_4));
        self.groups
            .put_all(&OWN_PATTERN)
            .real(PATTERN_ANGLE, FRAC_PI_4.to_degrees())
            .real(PITCH, pitch)
            .put_all(&ONE_FAMILY)
            .real(STEP[0], step.x)
            .real(STEP[1], step.y)
            .put_all(&NOTHING_MORE);
    }

    fn dimension(&mut self, dimension: &Dimension) {
        const STYLE: u16 = 3;
        const TEXT_ANCHOR: u16 = 71;
        const AT_CENTRE: u8 = 5;
        /// Its block is its own, and its text has been placed by hand.
        const OWN_BLOCK_AND_PLACE: u8 = 32 + 128;

        let block_name = self.add_block(&dimension.picture);
        let style = self.style_for(dimension.scale);
        let (kind, defining_point) = match dimension.measure {
            Measure::Length { through, .. } => (0, through),
            Measure::Diameter { ends } => (3, ends[0]),
            Measure::Radius { centre, .. } => (4, centre),
            Measure::Angle { through, .. } => (5, through),
        };

        self.start("DIMENSION", Layer::Dimensions, "AcDbDimension")
            .put(NAME, block_name);
        self.point(POINT, defining_point)
            .point(SECOND_POINT, dimension.text_at);
        self.groups
            .put(FLAGS, OWN_BLOCK_AND_PLACE + kind)
            .put(TEXT_ANCHOR, AT_CENTRE)
            .put(STYLE, style);
        // A reader puts the number for the brackets, and writes its own Ø or R for a circle.
        if matches!(dimension.measure, Measure::Length { .. }) && !dimension.prefix.is_empty() {
            self.groups.put(TEXT, encoded(dimension.prefix) + "<>");
        }
        self.measured_points(dimension.measure);
    }

    fn measured_points(&mut self, measure: Measure) {
        const FIRST: u16 = 13;
        const SECOND: u16 = 14;
        const VERTEX_OR_RIM: u16 = 15;

        match measure {
            Measure::Length { ends, angle, .. } => {
                self.groups.put(CLASS, "AcDbAlignedDimension");
                self.point(FIRST, ends[0]).point(SECOND, ends[1]);
                self.groups
                    .real(ANGLE, angle.to_degrees())
                    .put(CLASS, "AcDbRotatedDimension");
            }
            Measure::Angle { vertex, legs, .. } => {
                self.groups.put(CLASS, "AcDb3PointAngularDimension");
                self.point(FIRST, legs[0]).point(SECOND, legs[1]);
                self.point(VERTEX_OR_RIM, vertex);
            }
            Measure::Diameter { ends } => {
                self.groups.put(CLASS, "AcDbDiametricDimension");
                self.point(VERTEX_OR_RIM, ends[1]);
            }
            Measure::Radius { rim, .. } => {
                self.groups.put(CLASS, "AcDbRadialDimension");
                self.point(VERTEX_OR_RIM, rim);
            }
        }
    }

    /// Writes a dimension's picture as a block, and gives its name.
    fn add_block(&mut self, picture: &[Mark]) -> String {
        let record = self.next_handle.take();
        let drawing = std::mem::take(&mut self.groups);
        self.owner = record;
        self.add(picture);
        self.owner = MODEL_SPACE;

        let name = format!("*D{}", self.blocks.len() + 1);
        self.blocks.push(Block {
            name: name.clone(),
            record,
            groups: std::mem::replace(&mut self.groups, drawing),
        });
        name
    }

    fn style_for(&mut self, scale: f64) -> String {
        let known = self.scales.iter().position(|&own| own == scale);
        style_name(known.unwrap_or_else(|| {
            self.scales.push(scale);
            self.scales.len() - 1
        }))
    }
}
