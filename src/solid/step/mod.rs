//! The solid as STEP AP214 text.
//!
//! truck-stepio numbers the entities and writes the topology. Its header, product, faces and reals
//! do not conform, so those are written here.

mod entities;
mod properties;
mod syntax;

use truck_stepio::out::StepModel;

use super::measure::Measures;
use super::shell::Shape;
use super::{AnalysisSolid, FaceRole, Solid};
use properties::Appendix;
use syntax::{LENGTH_DECIMALS, quoted, real};

/// truck-stepio gives the solid this number, which leaves those below it for the product.
const SOLID_ID: usize = 16;

/// What one file holds.
struct Contents<'a> {
    file: &'static str,
    description: &'static str,
    shape: &'a Shape,
    face_roles: &'a [FaceRole],
    measures: &'a Measures,
    /// In mm.
    uncertainty: f64,
}

/// The whole of `tool.step`. `product` is the tool's name.
pub fn step_text(solid: &Solid, product: &str) -> String {
    let contents = Contents {
        file: "tool.step",
        description: "A solid end mill, as ground",
        shape: &solid.shape,
        face_roles: &solid.face_roles,
        measures: &solid.measures,
        uncertainty: solid.uncertainty,
    };
    text_of(&contents, product)
}

/// The whole of `analysis.step`.
pub fn analysis_step_text(solid: &AnalysisSolid, product: &str) -> String {
    let contents = Contents {
        file: "analysis.step",
        description: "A solid end mill up to its holder, simplified for meshing",
        shape: &solid.shape,
        face_roles: &solid.face_roles,
        measures: &solid.measures,
        uncertainty: solid.uncertainty,
    };
    text_of(&contents, product)
}

fn text_of(contents: &Contents, product: &str) -> String {
    let name = quoted(product);
    let model = StepModel::from(contents.shape).to_string();
    let last_id = model
        .lines()
        .filter_map(entity_id)
        .fold(SOLID_ID, usize::max);
    let faces = model.lines().filter(|line| line.contains("FACE_SURFACE("));
    let face_ids: Vec<usize> = faces.filter_map(entity_id).collect();

    let mut appendix = Appendix::after(last_id);
    appendix.register_product();
    appendix.state_measures(contents.measures);
    appendix.colour_faces(&face_ids, contents.face_roles);

    let mut text = header(contents);
    text += &product_entities(&name, contents.uncertainty);
    text += &solid_entities(&model, contents.face_roles, &name);
    text + &appendix.text + "ENDSEC;\nEND-ISO-10303-21;\n"
}

/// The date is fixed, so that the same design always gives the same bytes.
fn header(contents: &Contents) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let Contents {
        file, description, ..
    } = contents;
    format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('{description}'),'2;1');
FILE_NAME('{file}','1970-01-01T00:00:00',(''),(''),\
'Flutesmith {version}','Flutesmith {version}','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;
"
    )
}

/// The product, its units and its uncertainty.
fn product_entities(name: &str, uncertainty: f64) -> String {
    let uncertainty = real(uncertainty, LENGTH_DECIMALS);
    format!(
        "#1=APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#2=PRODUCT_CONTEXT('',#1,'mechanical');
#3=PRODUCT({name},{name},'',(#2));
#4=PRODUCT_DEFINITION_FORMATION('','',#3);
#5=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#6=PRODUCT_DEFINITION('design','',#4,#5);
#7=PRODUCT_DEFINITION_SHAPE('','',#6);
#8=SHAPE_DEFINITION_REPRESENTATION(#7,#9);
#9=ADVANCED_BREP_SHAPE_REPRESENTATION({name},(#{SOLID_ID}),#10);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#14))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#11,#12,#13))REPRESENTATION_CONTEXT('tool frame','3D'));
#11=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#12=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#13=(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());
#14=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({uncertainty}),#11,\
'distance_accuracy_value','widest gap');
"
    )
}

/// truck-stepio's text from the solid onward, mended. The solid and its faces get their names, each
/// face becomes an advanced face, and its first bound becomes its outer one.
fn solid_entities(model: &str, face_roles: &[FaceRole], name: &str) -> String {
    let mut roles = face_roles.iter();
    let mut next_bound_is_outer = false;
    let mut text = String::new();

    let lines = model.lines();
    for line in lines.skip_while(|line| entity_id(line) != Some(SOLID_ID)) {
        let mended = if line.contains("FACE_SURFACE(") {
            let role = roles.next().expect("every face has a role");
            next_bound_is_outer = true;
            line.replace("FACE_SURFACE(''", &format!("ADVANCED_FACE('{role}'"))
        } else if line.contains("FACE_BOUND(") && next_bound_is_outer {
            next_bound_is_outer = false;
            line.replace("FACE_BOUND", "FACE_OUTER_BOUND")
        } else {
            let named = format!("MANIFOLD_SOLID_BREP({name}");
            line.replace("MANIFOLD_SOLID_BREP(''", &named)
        };
        text += &mended;
        text.push('\n');
    }
    text
}

/// The number of the entity that a line starts, as in `#12 = ...`.
fn entity_id(line: &str) -> Option<usize> {
    let number = line.strip_prefix('#')?.split('=').next()?;
    number.trim().parse().ok()
}
