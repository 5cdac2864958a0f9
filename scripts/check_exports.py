"""Reads the exports of built designs with other programs: FreeCAD, LinuxCNC's rs274 and ezdxf.

Each design must have been built into a folder of its own stem. Needs `freecadcmd` and `rs274` on the path, and ezdxf.
"""

import argparse
import json
import math
import re
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.entities.dimension import Dimension
from ezdxf.filemanagement import readfile
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MM_PER_INCH = 25.4
# FreeCAD's sketches are solved far more closely than this, in mm.
SIZE_TOLERANCE = 1e-5
# The ground tool may stand outside its design by the inspection's tolerance on form, in mm.
FORM_TOLERANCE = 0.002
# FreeCAD's shapes take this much height, in mm, to step from the flutes to the shank.
STEP_HEIGHT = 0.01

# This runs in FreeCAD. It measures the radius of each bit's solid at the heights that it is given.
PROBE = """
import json, FreeCAD, Part
from PathScripts.PathToolBit import Factory

FreeCAD.newDocument()
with open(ASKED) as file:
    asked = json.load(file)
found = []
for path, heights in asked:
    bit = Factory.CreateFrom(path)
    radii = [bit.Shape.common(Part.makeLine((0, 0, z), (-600, 800, z))).Length for z in heights]
    length = max(vertex.Z for vertex in bit.Shape.Vertexes)
    found.append({"valid": bit.Shape.isValid(), "radii": radii, "length": length, "flutes": bit.Flutes})
with open(FOUND, "w") as file:
    json.dump(found, file)
"""


@dataclass
class Bit:
    """The bit that a design should give, in mm."""

    folder: Path
    unit: float
    radius: float
    corner: float
    flute_length: float
    length: float
    shank_radius: float
    flutes: int

    def radii(self, z: Floats) -> Floats:
        below_centre = np.clip(self.corner - z, 0, self.corner)
        cutting = self.radius - self.corner + np.sqrt(self.corner**2 - below_centre**2)
        return np.where(z <= self.flute_length, cutting, self.shank_radius)

    def heights(self) -> Floats:
        """In the corner, on each side of the flutes' end, and on the shank."""
        low = self.corner or self.radius
        step = 2 * STEP_HEIGHT
        return np.array([0.1 * low, 0.5 * low, self.flute_length - step, self.flute_length + step, self.length - step])


def expected_bit(design: Path, folder: Path) -> Bit:
    file = tomllib.loads(design.read_text())
    tool = file["tool"]
    unit = MM_PER_INCH if file.get("units") == "inch" else 1.0

    def size(key: str) -> float:
        return unit * float(sum(map(Fraction, str(tool.get(key, 0)).split())))

    tip, flute_length, taper = size("diameter") / 2, size("flute_length"), math.radians(tool.get("taper", 0))
    is_ball = tool.get("ball_nose", False)
    at_end = tip / math.cos(taper) + (flute_length - tip) * math.tan(taper) if is_ball else tip + flute_length * math.tan(taper)
    radius = max(tip, at_end)

    blank = np.array(json.loads((folder / "report.json").read_text())["blank"])
    behind_flutes = [np.interp(flute_length, *blank.T), *blank[blank[:, 0] > flute_length, 1]]
    corner = radius if is_ball else size("corner_radius")
    return Bit(folder, unit, radius, corner, flute_length, size("overall_length"), max(behind_flutes), tool["flutes"])


def check_in_freecad(bits: list[Bit], scratch: Path) -> None:
    asked, found, probe = scratch / "asked.json", scratch / "found.json", scratch / "probe.py"
    asked.write_text(json.dumps([[str(bit.folder.resolve() / "tool.fctb"), bit.heights().tolist()] for bit in bits]))
    probe.write_text(f"ASKED, FOUND = {str(asked)!r}, {str(found)!r}\n{PROBE}")
    run = subprocess.run(["freecadcmd", probe], stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=600)
    assert found.exists(), f"FreeCAD did not load the bits:\n{run.stderr}"

    for bit, solid in zip(bits, json.loads(found.read_text()), strict=True):
        miss = max(*np.abs(solid["radii"] - bit.radii(bit.heights())), abs(solid["length"] - bit.length))
        assert solid["valid"] and solid["flutes"] == bit.flutes and miss < SIZE_TOLERANCE, f"{bit}: FreeCAD has {solid}"
        sizes = f"diameter {2 * bit.radius:.4f}, corner {bit.corner:.4f}, length {bit.length:g}"
        print(f"{bit.folder}: FreeCAD's bit is within {miss:.0e} mm of {sizes}")


def check_encloses_the_mesh(bit: Bit) -> None:
    triangle = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    x, y, z = np.fromfile(bit.folder / "tool.stl", triangle, offset=84)["corners"].reshape(-1, 3).astype(float).T
    allowed = np.maximum(bit.radii(z + FORM_TOLERANCE), bit.radii(z - FORM_TOLERANCE))
    excess = np.max(np.hypot(x, y) - allowed)
    assert excess < FORM_TOLERANCE, f"{bit.folder}: the tool stands {excess} mm outside its bit"


def check_tool_table(bit: Bit, scratch: Path) -> None:
    """Has LinuxCNC mount the tool, and say the diameter that it has read."""
    program = scratch / "mount.ngc"
    program.write_text("G20\nT1 M6\n(debug, diameter #5410)\nM2\n")
    command = ["rs274", "-t", str(bit.folder / "tool.tbl"), "-g", str(program)]
    run = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60)
    said = re.search(r"diameter ([\d.]+)", run.stdout)
    assert said and abs(float(said[1]) - 2 * bit.radius / bit.unit) < SIZE_TOLERANCE, f"{bit.folder}: {run.stdout}{run.stderr}"


def audited(path: Path, unit: float | None) -> Drawing:
    """The file, once both the strict reader and the mending one have found nothing to mend."""
    document = readfile(path)
    for auditor in document.audit(), recover.readfile(path)[1]:
        assert not auditor.errors and not auditor.fixes, f"{path}: {[own.message for own in auditor.errors + auditor.fixes]}"
    if unit is None:
        assert document.dxfversion == "AC1009", f"{path}: the header is wrong"
    else:
        assert document.dxfversion == "AC1015" and document.units == (4 if unit == 1 else 1), f"{path}: the header is wrong"
    return document


def check_dimension(dimension: Dimension, path: Path) -> None:
    """What ezdxf measures between a dimension's points must be the number that is drawn."""
    picture = dimension.get_geometry_block()
    assert picture is not None, f"{path}: a dimension has no picture"
    (text,) = picture.query("TEXT")
    drawn = float(re.sub(r"%%.|R", "", text.dxf.text))

    measured = dimension.get_measurement()
    assert isinstance(measured, float)
    if dimension.dimtype != Dimension.ANGULAR_3P:
        measured *= dimension.get_dim_style().dxf.dimlfac
    last_decimal = 1e-3 if dimension.dimtype == Dimension.ANGULAR_3P else 10.0 ** -dimension.get_dim_style().dxf.dimdec
    assert abs(measured - drawn) < 0.51 * last_decimal, f"{path}: {text.dxf.text} measures {measured}"


def check_dxf_files(bit: Bit) -> None:
    outlines = [path for path in bit.folder.glob("*.dxf") if path.name != "drawing.dxf"]
    for path in outlines:
        assert audited(path, None).modelspace().query("POLYLINE"), f"{path} is empty"

    path = bit.folder / "drawing.dxf"
    dimensions = [own for own in audited(path, bit.unit).modelspace() if isinstance(own, Dimension)]
    assert dimensions, f"{path} has no dimensions"
    for dimension in dimensions:
        check_dimension(dimension, path)
    print(f"{bit.folder}: {len(outlines) + 1} DXF files are clean, and {len(dimensions)} dimensions measure what they say")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", type=Path, nargs="+")
    parser.add_argument("--out", type=Path, default=Path("output"), help="the folder that holds the builds")
    arguments = parser.parse_args()

    bits = [expected_bit(design, arguments.out / design.stem) for design in arguments.designs]
    with tempfile.TemporaryDirectory() as scratch:
        check_in_freecad(bits, Path(scratch))
        for bit in bits:
            check_encloses_the_mesh(bit)
            check_tool_table(bit, Path(scratch))
            check_dxf_files(bit)


if __name__ == "__main__":
    main()
