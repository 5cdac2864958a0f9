"""Tries each design's analysis.step as an analyst would, and holds it against the exact solid.

Gmsh meshes it with its default quadratic elements, of a tenth of the diameter. None may be inverted, CalculiX must solve
the mesh, and the tip's compliance must be within 0.5% of that of tool.step. Needs NumPy, Gmsh's Python package and `ccx`.
"""

import argparse
import json
import re
import subprocess
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import gmsh  # type: ignore[import-untyped, import-not-found, unused-ignore]
import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
MOST_DIFFERENCE = 0.005
STRAIGHTENING_ROUNDS = 5
MODULUS, POISSON = 690e3, 0.24
# The corners that each middle node lies between, in CalculiX's order.
SIDES = np.array([[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]])


@dataclass
class Mesh:
    nodes: NDArray[np.float64]
    elements: NDArray[np.int64]
    inverted: int

    def held(self) -> NDArray[np.int64]:
        heights = self.nodes[:, 2]
        return np.flatnonzero(heights > heights.max() * (1 - 1e-5))

    def unit_load(self, height: float) -> NDArray[np.float64]:
        """1 N along x at the centre of the tip, spread linearly over the material below a height."""
        corners = self.nodes[self.elements[:, :4]]
        volumes = np.linalg.det(corners[:, 1:] - corners[:, :1])
        weights = np.bincount(self.elements[:, 4:].ravel(), np.repeat(volumes, 6), len(self.nodes))
        loaded = np.flatnonzero((weights > 0) & (self.nodes[:, 2] < height))

        shifts = np.broadcast_to(np.eye(3), (len(loaded), 3, 3))
        motions = np.concatenate([shifts, np.cross(shifts, self.nodes[loaded, None])], 1)
        balance = np.einsum("n,nai,nbi->ab", weights[loaded], motions, motions)
        load = np.zeros_like(self.nodes)
        load[loaded] = np.einsum("n,a,nai->ni", weights[loaded], np.linalg.solve(balance, np.eye(6)[0]), motions)
        return load


def mesh(step: Path, size: float, blank: list[list[float]] | None = None) -> Mesh:
    """With a blank, elements grow with the bar, and any that are inverted are straightened."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(step))
    gmsh.option.setNumber("Mesh.ElementOrder", 2)
    if blank:
        # Many straightened elements would fill the roots of the flutes, so the mesh follows their curvature.
        for key, value in {"FromCurvature": 12, "Min": size / 3, "ExtendFromBoundary": 0}.items():
            gmsh.option.setNumber(f"Mesh.MeshSize{key}", value)
        heights, radii = np.transpose(blank)
        gmsh.model.mesh.setSizeCallback(lambda _d, _t, _x, _y, z, own: min(own, max(size, np.interp(z, heights, radii) / 6)))
    else:
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    model = gmsh.model.mesh
    model.generate(3)

    tags, numbers = model.getElementsByType(11)
    elements = numbers.reshape(-1, 10)[:, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]]
    inverted = int((model.getElementQualities(tags, "minSJ") <= 0).sum())
    # Straightening one element can turn its neighbour inside out.
    for _ in range(STRAIGHTENING_ROUNDS if blank else 0):
        bad = elements[model.getElementQualities(tags, "minSJ") <= 0]
        for middle, ends in zip(bad[:, 4:].ravel(), bad[:, SIDES].reshape(-1, 2), strict=True):
            model.setNode(middle, (model.getNode(ends[0])[0] + model.getNode(ends[1])[0]) / 2, [])

    if blank:
        # What is still inverted is flat, and holds no material.
        elements = elements[model.getElementQualities(tags, "minSJ") > 0]

    tags, places, _ = model.getNodes()
    gmsh.finalize()
    used, elements = np.unique(elements, return_inverse=True)
    order = np.argsort(tags)
    return Mesh(places.reshape(-1, 3)[order[np.searchsorted(tags[order], used)]], elements.reshape(-1, 10), inverted)


def by_calculix(mesh: Mesh, load: NDArray[np.float64], folder: Path) -> float:
    loaded = np.flatnonzero(load.any(1))
    lines = ["*NODE", *(f"{n},{x:.9e},{y:.9e},{z:.9e}" for n, (x, y, z) in enumerate(mesh.nodes, 1))]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=TOOL", *(f"{n},{','.join(map(str, row))}" for n, row in enumerate(mesh.elements + 1, 1))]
    lines += ["*NSET,NSET=TIP", *map(str, loaded + 1), "*BOUNDARY", *(f"{n + 1},1,3" for n in mesh.held())]
    lines += ["*MATERIAL,NAME=CARBIDE", "*ELASTIC", f"{MODULUS},{POISSON}", "*SOLID SECTION,ELSET=TOOL,MATERIAL=CARBIDE"]
    lines += ["*STEP", "*STATIC", "*CLOAD", *(f"{n + 1},{axis + 1},{load[n, axis]:.9e}" for n in loaded for axis in range(3))]
    lines += ["*NODE PRINT,NSET=TIP", "U", "*END STEP"]
    (folder / "job.inp").write_text("\n".join(lines) + "\n")
    subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)

    rows = np.array(re.findall(r"^ +(\d+) +(\S+) +(\S+) +(\S+)$", (folder / "job.dat").read_text(), re.M), float)
    return float((load[rows[:, 0].astype(int) - 1] * rows[:, 1:]).sum())


def compliance(mesh: Mesh, height: float, folder: Path, quick: bool) -> float:
    load = mesh.unit_load(height)
    if not quick:
        return by_calculix(mesh, load, folder)

    from quick_solver import Model

    model = Model(mesh.nodes, mesh.elements, mesh.held(), MODULUS, POISSON)
    return float((model.solve(load[None])[0] * load).sum())


def build(options: argparse.Namespace, design: Path, folder: Path, *more: str) -> dict[str, Any]:
    command = [options.binary, "build", str(design), "--out", str(folder), "--json", *more]
    return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


def check(design: Path, folder: Path, options: argparse.Namespace) -> bool:
    keys = tomllib.loads(design.read_text())
    diameter = keys["tool"]["diameter"] * (25.4 if keys.get("units") == "inch" else 1)
    report = build(options, design, folder)
    simplified = mesh(folder / "analysis.step", diameter / 10)
    build(options, design, folder, "--cut-at", str(report["analysis"]["length"]))
    exact = mesh(folder / "tool.step", diameter / 10, report["blank"])

    quick = len(simplified.elements) > options.quick_above
    found = compliance(simplified, 0.3 * diameter, folder, quick)
    difference = found / compliance(exact, 0.3 * diameter, folder, options.quick_above < np.inf) - 1
    print(
        f"{design.stem}: {simplified.inverted} of {len(simplified.elements):,} elements are inverted "
        f"({exact.inverted} in the exact solid's); compliance {difference:+.2%}, by {'PARDISO' if quick else 'CalculiX'}",
        flush=True,
    )
    return simplified.inverted == 0 and abs(difference) <= MOST_DIFFERENCE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", type=Path, nargs="+")
    parser.add_argument("--binary", default=str(ROOT / "target/release/flutesmith"))
    parser.add_argument(
        "--quick-above",
        type=float,
        default=np.inf,
        metavar="ELEMENTS",
        help="solve larger meshes, and the exact solid's, with quick_solver.py",
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        passed = [check(design, Path(folder), options) for design in options.designs]
    raise SystemExit(not all(passed))


if __name__ == "__main__":
    main()
