"""Draws the solids of some builds into one PNG. Needs NumPy and Matplotlib.

Each build gets a row with its end, its centre, its tip and its run-out, coloured by normal so that every face shows.
With --family they stand side by side instead, lit as metal, as in a catalogue.
"""

import argparse
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.image import imsave
from numpy.typing import NDArray

Array = NDArray[np.float64]
SIZE = 440
# The family is drawn this many times too large, and averaged down.
OVERSAMPLING = 2


@dataclass
class Tool:
    mesh: Array
    flute_length: float

    def radius_below(self, z: float) -> float:
        points = self.mesh.reshape(-1, 3)
        return float(np.hypot(*points[points[:, 2] < z, :2].T).max())


def read(folder: Path) -> Tool:
    record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    mesh = np.frombuffer((folder / "tool.stl").read_bytes(), record, offset=84)["corners"].astype(float)
    return Tool(mesh, 2 * json.loads((folder / "report.json").read_text())["section"]["z"])


def by_normal(normal: Array) -> Array:
    return 0.55 + 0.4 * np.sin(normal * [3, 3, -2])


def as_metal(normal: Array) -> Array:
    key, fill = np.array([0.45, -0.55, -0.7]), np.array([-0.5, 0.6, -0.62])
    lit = 0.1 + 0.6 * max(normal @ key, 0) ** 2 + 0.3 * max(normal @ fill, 0) ** 3 + 0.2 * max(normal @ key, 0) ** 24
    colour: Array = np.minimum(1.0, lit * np.array([0.97, 1.0, 1.06]))
    return colour


def view(mesh: Array, centre: float, half_width: float, tilt: float, colour: Callable[[Array], Array], size: int = SIZE) -> Array:
    """Looks at a height of the axis from `tilt` degrees off the end."""
    sin, cos = np.sin(np.radians(tilt)), np.cos(np.radians(tilt))
    seen = (mesh - [0, 0, centre]) @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]).T
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-30
    pixels = (seen[:, :, :2] / half_width + 1) * size / 2
    in_view = (pixels.max(1) > 0).all(1) & (pixels.min(1) < size).all(1)
    image, depth = np.ones((size, size, 3)), np.full((size, size), np.inf)
    for i in np.flatnonzero((normals[:, 2] < -1e-6) & in_view):
        low, high = (np.clip(end, 0, size).astype(int) for end in (pixels[i].min(0), pixels[i].max(0) + 1))
        (ax, ay), (bx, by), (cx, cy) = pixels[i]
        y, x = np.mgrid[low[1] : high[1], low[0] : high[0]]
        area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        u, v = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area, ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area
        z = seen[i, 0, 2] * (1 - u - v) + seen[i, 1, 2] * u + seen[i, 2, 2] * v
        nearer = (u >= 0) & (v >= 0) & (u + v <= 1) & (z < depth[y, x])
        depth[y[nearer], x[nearer]] = z[nearer]
        image[y[nearer], x[nearer]] = colour(normals[i])
    return image


def row(tool: Tool) -> Array:
    radius = tool.radius_below(0.3 * tool.flute_length)
    views = [(0, 1.05, 0), (0, 0.3, 0), (0.5 * radius, 1.4, 55), (tool.flute_length + radius, 3, 90)]
    return np.hstack([view(tool.mesh, centre, share * radius, tilt, by_normal) for centre, share, tilt in views])


def column(tool: Tool) -> Array:
    """The tool from its end, over its side with the tip up. Every tool is drawn as large as the others."""
    size = OVERSAMPLING * SIZE
    radius = tool.radius_below(min(tool.flute_length, 6 * tool.radius_below(0.1 * tool.flute_length)))
    # A quarter turn shows the first tooth's outline.
    turned = tool.mesh @ np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
    side = np.rot90(view(turned, 2.5 * radius, 2.7 * radius, 80, as_metal, size), -1)
    width = size // 2
    fluted = turned[(np.hypot(turned[:, :, 0], turned[:, :, 1]) < 1.01 * radius).all(1)]
    end = view(fluted, 0, 1.35 * radius, 0, as_metal, width)
    image = np.vstack([end, side[:, size // 4 : size // 4 + width]])
    small: Array = image.reshape(-1, OVERSAMPLING, width // OVERSAMPLING, OVERSAMPLING, 3).mean((1, 3))
    return small


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path)
    parser.add_argument("folders", type=Path, nargs="+", help="what `flutesmith build` wrote")
    parser.add_argument("--family", action="store_true", help="draw them side by side, as metal")
    options = parser.parse_args()
    tools = [read(folder) for folder in options.folders]
    imsave(
        options.picture,
        np.hstack([column(tool) for tool in tools]) if options.family else np.vstack([row(tool) for tool in tools]),
    )


if __name__ == "__main__":
    main()
