//! What a STEP file says of its solid besides the shape: its owner, its colours, and the figures by
//! which a reader can check its own import.

use std::collections::BTreeMap;

use super::syntax::{LENGTH_DECIMALS, list, real, triple};
use crate::solid::measure::Measures;
use crate::solid::role::FaceRole;

// The numbers that `product_entities` gives to what is referred to here.
const APPLICATION: usize = 1;
const PRODUCT: usize = 3;
const PRODUCT_SHAPE: usize = 7;
const CONTEXT: usize = 10;
const MILLIMETRE: usize = 11;

/// A colour's parts are written to this many decimals, which tells 256 levels apart.
const COLOUR_DECIMALS: usize = 4;

/// Entities that take their numbers in turn.
pub struct Appendix {
    pub text: String,
    last_id: usize,
}

impl Appendix {
    pub fn after(last_id: usize) -> Self {
        Self {
            text: String::new(),
            last_id,
        }
    }

    fn add(&mut self, entity: String) -> usize {
        self.last_id += 1;
        self.text += &format!("#{}={entity};\n", self.last_id);
        self.last_id
    }

    /// AP214 asks each product for a category, and each part for the one owner of its name.
    pub fn register_product(&mut self) {
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard',\
             'automotive_design',2000,#{APPLICATION})"
        ));
        self.add(format!(
            "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{PRODUCT}))"
        ));

        let owner = self.add("ORGANIZATION($,'Unspecified',$)".into());
        let role = self.add("ORGANIZATION_ROLE('id owner')".into());
        self.add(format!(
            "APPLIED_ORGANIZATION_ASSIGNMENT(#{owner},#{role},(#{PRODUCT}))"
        ));
    }

    /// The geometric validation properties, as the CAx-IF recommends them.
    pub fn state_measures(&mut self, measures: &Measures) {
        let volume = self.measure_item("volume measure", "VOLUME", 3, measures.volume);
        self.validation_property("volume", volume);

        let area = self.measure_item("surface area measure", "AREA", 2, measures.area);
        self.validation_property("surface area", area);

        let centroid = triple(measures.centroid(), LENGTH_DECIMALS);
        let centroid = self.add(format!("CARTESIAN_POINT('centre point',{centroid})"));
        self.validation_property("centroid", centroid);
    }

    fn measure_item(&mut self, name: &str, kind: &str, power: u8, value: f64) -> usize {
        let element = self.add(format!("DERIVED_UNIT_ELEMENT(#{MILLIMETRE},{power}.)"));
        let unit = self.add(format!("DERIVED_UNIT((#{element}))"));
        let value = real(value, LENGTH_DECIMALS);
        self.add(format!(
            "MEASURE_REPRESENTATION_ITEM('{name}',{kind}_MEASURE({value}),#{unit})"
        ))
    }

    fn validation_property(&mut self, name: &str, item: usize) {
        let property = self.add(format!(
            "PROPERTY_DEFINITION('geometric validation property','{name}',#{PRODUCT_SHAPE})"
        ));
        let value = self.add(format!("REPRESENTATION('{name}',(#{item}),#{CONTEXT})"));
        self.add(format!(
            "PROPERTY_DEFINITION_REPRESENTATION(#{property},#{value})"
        ));
    }

    /// Gives each face, by its number, the colour of its operation.
    pub fn colour_faces(&mut self, ids: &[usize], roles: &[FaceRole]) {
        let mut styles = BTreeMap::new();
        let mut styled = Vec::new();
        for (face, role) in ids.iter().zip(roles) {
            let colour = role.colour();
            let style = *styles.entry(colour).or_insert_with(|| self.style(colour));
            styled.push(self.add(format!("STYLED_ITEM('color',(#{style}),#{face})")));
        }

        let items = list(styled.iter().map(|id| format!("#{id}")));
        self.add(format!(
            "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{items},#{CONTEXT})"
        ));
    }

    fn style(&mut self, colour: [u8; 3]) -> usize {
        let [red, green, blue] = colour.map(|part| real(f64::from(part) / 255.0, COLOUR_DECIMALS));
        let colour = self.add(format!("COLOUR_RGB('',{red},{green},{blue})"));
        let fill = self.add(format!("FILL_AREA_STYLE_COLOUR('',#{colour})"));
        let area = self.add(format!("FILL_AREA_STYLE('',(#{fill}))"));
        let surface = self.add(format!("SURFACE_STYLE_FILL_AREA(#{area})"));
        let side = self.add(format!("SURFACE_SIDE_STYLE('',(#{surface}))"));
        let usage = self.add(format!("SURFACE_STYLE_USAGE(.BOTH.,#{side})"));
        self.add(format!("PRESENTATION_STYLE_ASSIGNMENT((#{usage}))"))
    }
}
