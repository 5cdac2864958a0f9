//! The header, the tables, the blocks and the objects that stand round a file's entities.
//!
//! A strict reader refuses a file of this version that lacks any of them, even an empty one.

use super::Placement;
use super::entities::{Block, Entities, MODEL_SPACE, style_name};
use super::groups::{CLASS, FLAGS, Groups, HANDLE, Handle, KIND, LAYER, NAME, OWNER, POINT, TEXT};
use crate::numeric::V2;
use crate::output::marks::{ARROW_LENGTH, CHAIN_DASHES, Layer, TEXT_HEIGHT};
use crate::units::LengthUnit;

const AUTOCAD_2000: &str = "AC1015";
const VARIABLE: u16 = 9;
/// A font, a code page, a description, or a name in a dictionary.
const OTHER_TEXT: u16 = 3;
const SIZE: u16 = 40;

/// A file opens with this many times its extent in view.
const VIEW_MARGIN: f64 = 1.1;

/// One table's kind of record, and that record's class.
struct Table(&'static str, &'static str);

struct File {
    groups: Groups,
    next_handle: Handle,
    placement: Placement,
    /// The object that every layer must name as its plot style.
    plot_style: Handle,
}

pub fn file_round(mut entities: Entities) -> String {
    let spaces = [
        ("*Model_Space", MODEL_SPACE),
        ("*Paper_Space", entities.next_handle.take()),
    ];
    let mut blocks = Vec::from(spaces.map(|(name, record)| Block {
        name: name.into(),
        record,
        groups: Groups::default(),
    }));
    blocks.append(&mut entities.blocks);

    let mut file = File {
        groups: Groups::default(),
        plot_style: entities.next_handle.take(),
        next_handle: entities.next_handle,
        placement: entities.placement,
    };
    file.section("CLASSES", |_| {});
    file.section("TABLES", |file| file.tables(&entities, &blocks));
    file.section("BLOCKS", |file| file.blocks(&blocks));
    file.section("ENTITIES", |file| {
        file.groups.append(&entities.groups);
    });
    file.section("OBJECTS", File::objects);

    // The header comes first, but must know the last handle.
    let body = std::mem::take(&mut file.groups);
    file.section("HEADER", |file| file.header(entities.extent));
    file.groups.append(&body).put(KIND, "EOF");
    file.groups.text
}

impl File {
    fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        self.groups.put(KIND, "SECTION").put(NAME, name);
        contents(self);
        self.groups.put(KIND, "ENDSEC");
    }

    fn header(&mut self, [low, high]: [V2; 2]) {
        let (unit_code, is_metric) = match self.placement.unit {
            LengthUnit::Inch => (1, 0),
            LengthUnit::Millimetre => (4, 1),
        };
        let groups = &mut self.groups;
        groups.put(VARIABLE, "$ACADVER").put(TEXT, AUTOCAD_2000);
        groups
            .put(VARIABLE, "$DWGCODEPAGE")
            .put(OTHER_TEXT, "ANSI_1252");
        groups.put(VARIABLE, "$EXTMIN").point(POINT, low);
        groups.put(VARIABLE, "$EXTMAX").point(POINT, high);
        groups
            .put(VARIABLE, "$HANDSEED")
            .put(HANDLE, self.next_handle);
        groups.put(VARIABLE, "$MEASUREMENT").put(FLAGS, is_metric);
        groups.put(VARIABLE, "$INSUNITS").put(FLAGS, unit_code);
    }

    fn tables(&mut self, entities: &Entities, blocks: &[Block]) {
        let view = [active_view(entities.extent)];
        let line_types = line_types(self.placement);
        let mut layers = vec![layer("0", None, self.plot_style)];
        for &own in &entities.layers {
            layers.push(layer(own.name(), Some(own), self.plot_style));
        }
        let mut styles = vec![dimension_style(
            "Standard",
            self.placement.scale,
            self.placement,
        )];
        for (index, &scale) in entities.scales.iter().enumerate() {
            styles.push(dimension_style(&style_name(index), scale, self.placement));
        }

        self.table(Table("VPORT", "AcDbViewportTableRecord"), &view);
        self.table(Table("LTYPE", "AcDbLinetypeTableRecord"), &line_types);
        self.table(Table("LAYER", "AcDbLayerTableRecord"), &layers);
        self.table(Table("STYLE", "AcDbTextStyleTableRecord"), &[text_style()]);
        self.table(Table("VIEW", "AcDbViewTableRecord"), &[]);
        self.table(Table("UCS", "AcDbUCSTableRecord"), &[]);
        self.table(Table("APPID", "AcDbRegAppTableRecord"), &[named("ACAD")]);
        self.table(Table("DIMSTYLE", "AcDbDimStyleTableRecord"), &styles);
        self.block_records(blocks);
    }

    fn open_table(&mut self, kind: &str, count: usize) -> Handle {
        let handle = self.next_handle.take();
        self.groups
            .put(KIND, "TABLE")
            .put(NAME, kind)
            .put(HANDLE, handle)
            .put(OWNER, Handle::NONE)
            .put(CLASS, "AcDbSymbolTable")
            .put(FLAGS, count);
        handle
    }

    fn table(&mut self, Table(kind, class): Table, records: &[Groups]) {
        const DIMENSION_STYLE_HANDLE: u16 = 105;

        let table = self.open_table(kind, records.len());
        let mut handle_code = HANDLE;
        if kind == "DIMSTYLE" {
            self.groups.put(CLASS, "AcDbDimStyleTable");
            handle_code = DIMENSION_STYLE_HANDLE;
        }
        for record in records {
            self.groups
                .put(KIND, kind)
                .put(handle_code, self.next_handle.take())
                .put(OWNER, table)
                .put(CLASS, "AcDbSymbolTableRecord")
                .put(CLASS, class)
                .append(record);
        }
        self.groups.put(KIND, "ENDTAB");
    }

    fn block_records(&mut self, blocks: &[Block]) {
        let table = self.open_table("BLOCK_RECORD", blocks.len());
        for block in blocks {
            self.groups
                .record("BLOCK_RECORD", block.record, table)
                .put(CLASS, "AcDbSymbolTableRecord")
                .put(CLASS, "AcDbBlockTableRecord")
                .put(NAME, &block.name);
        }
        self.groups.put(KIND, "ENDTAB");
    }

    fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            // Only the dimensions' blocks hold anything, and those are the anonymous ones.
            let is_anonymous = !block.groups.text.is_empty();
            self.block_end("BLOCK", "AcDbBlockBegin", block)
                .put(NAME, &block.name)
                .put(FLAGS, u8::from(is_anonymous))
                .point(POINT, V2::zeros())
                .put(OTHER_TEXT, &block.name)
                .put(TEXT, "")
                .append(&block.groups);
            self.block_end("ENDBLK", "AcDbBlockEnd", block);
        }
    }

    fn block_end(&mut self, kind: &str, class: &str, block: &Block) -> &mut Groups {
        self.groups
            .record(kind, self.next_handle.take(), block.record)
            .put(CLASS, "AcDbEntity")
            .put(LAYER, "0")
            .put(CLASS, class)
    }

    /// The root dictionary, with no groups and one plot style.
    fn objects(&mut self) {
        const ENTRY: u16 = 350;
        const DEFAULT_ENTRY: u16 = 340;

        let [root, no_groups, plot_styles] = [(); 3].map(|()| self.next_handle.take());
        self.groups
            .record("DICTIONARY", root, Handle::NONE)
            .put(CLASS, "AcDbDictionary")
            .put(OTHER_TEXT, "ACAD_GROUP")
            .put(ENTRY, no_groups)
            .put(OTHER_TEXT, "ACAD_PLOTSTYLENAME")
            .put(ENTRY, plot_styles);
        self.groups
            .record("DICTIONARY", no_groups, root)
            .put(CLASS, "AcDbDictionary");
        self.groups
            .record("ACDBDICTIONARYWDFLT", plot_styles, root)
            .put(CLASS, "AcDbDictionary")
            .put(OTHER_TEXT, "Normal")
            .put(ENTRY, self.plot_style)
            .put(CLASS, "AcDbDictionaryWithDefault")
            .put(DEFAULT_ENTRY, self.plot_style);
        self.groups
            .record("ACDBPLACEHOLDER", self.plot_style, plot_styles);
    }
}

/// The start of a table's record.
fn named(name: &str) -> Groups {
    let mut record = Groups::default();
    record.put(NAME, name).put(FLAGS, 0);
    record
}

fn active_view([low, high]: [V2; 2]) -> Groups {
    const TOP_RIGHT: u16 = 11;
    const CENTRE: u16 = 12;
    const ASPECT: u16 = 41;

    let mut view = named("*Active");
    view.flat_point(POINT, V2::zeros())
        .flat_point(TOP_RIGHT, V2::repeat(1.0))
        .flat_point(CENTRE, (low + high) / 2.0)
        .real(SIZE, VIEW_MARGIN * (high - low).max())
        .real(ASPECT, 1.0);
    view
}

fn line_types(placement: Placement) -> [Groups; 4] {
    const ALIGNMENT: (u16, u8) = (72, b'A');
    const DASH_COUNT: u16 = 73;
    const DASH: u16 = 49;
    const NO_SHAPE: (u16, u8) = (74, 0);

    let line_type = |name: &str, dashes: &[f64]| {
        let mut record = named(name);
        record
            .put(OTHER_TEXT, "")
            .put_all(&[ALIGNMENT])
            .put(DASH_COUNT, dashes.len())
            .real(SIZE, placement.length(dashes.iter().sum()));
        // A gap has a negative length.
        for (dash, sign) in dashes.iter().zip([1.0, -1.0].into_iter().cycle()) {
            let length = sign * placement.length(*dash);
            record.real(DASH, length).put_all(&[NO_SHAPE]);
        }
        record
    };
    [
        line_type("ByBlock", &[]),
        line_type("ByLayer", &[]),
        line_type("Continuous", &[]),
        line_type("CHAIN", &CHAIN_DASHES),
    ]
}

fn layer(name: &str, layer: Option<Layer>, plot_style: Handle) -> Groups {
    const BLACK_OR_WHITE: (u16, u8) = (62, 7);
    const LINE_TYPE: u16 = 6;
    const PEN_WIDTH: u16 = 370;
    const PEN_STEPS_PER_MM: f64 = 100.0;
    const PLOT_STYLE: u16 = 390;

    let is_chain = layer == Some(Layer::Centre);
    let pen_width = layer.unwrap_or(Layer::Outline).pen_width();
    let mut record = named(name);
    record
        .put_all(&[BLACK_OR_WHITE])
        .put(LINE_TYPE, if is_chain { "CHAIN" } else { "Continuous" })
        .put(PEN_WIDTH, (PEN_STEPS_PER_MM * pen_width).round())
        .put(PLOT_STYLE, plot_style);
    record
}

fn text_style() -> Groups {
    /// It has no fixed height, its full width, no slant, and is not mirrored.
    const PLAIN: [(u16, u8); 4] = [(40, 0), (41, 1), (50, 0), (71, 0)];

    let mut style = named("Standard");
    style.put_all(&PLAIN).put(OTHER_TEXT, "arial.ttf");
    style
}

/// The style with which a reader draws anew the dimensions of a view at this scale. Each code is
/// named as AutoCAD names its variable.
fn dimension_style(name: &str, view_scale: f64, placement: Placement) -> Groups {
    const DIMSCALE: u16 = 40;
    const DIMASZ: u16 = 41;
    const DIMTXT: u16 = 140;
    const DIMLFAC: u16 = 144;
    const DIMDEC: u16 = 271;
    /// The text runs along its line and above it, with no trailing zeros. An angle has up to three
    /// decimals, and the decimal mark is a point.
    const NUMBERS: [(u16, u8); 7] = [
        (73, 0),
        (74, 0),
        (77, 1),
        (78, 8),
        (79, 2),
        (179, 3),
        (278, b'.'),
    ];

    let mut style = named(name);
    style
        .real(DIMSCALE, placement.length(1.0))
        .real(DIMASZ, ARROW_LENGTH)
        .real(DIMTXT, TEXT_HEIGHT)
        .real(DIMLFAC, placement.scale / view_scale)
        .put(DIMDEC, placement.unit.decimals(3))
        .put_all(&NUMBERS);
    style
}
