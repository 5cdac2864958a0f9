#!/usr/bin/env python3
"""Solves a deck of `flutesmith fea` as CalculiX does, but with one factorisation, by MKL's PARDISO.

Debian's CalculiX takes about an hour on a converged mesh, and this takes a minute. It is called as `ccx -i JOB` is, so
FLUTESMITH_CCX may name it. Needs SciPy, Numba and PyPardiso.
"""

import sys
import weakref
from dataclasses import dataclass
from pathlib import Path

import numba  # type: ignore[import-untyped, import-not-found, unused-ignore]
import numpy as np
import pypardiso  # type: ignore[import-untyped, import-not-found, unused-ignore]
import scipy.linalg  # type: ignore[import-untyped, import-not-found, unused-ignore]
import scipy.sparse  # type: ignore[import-untyped, import-not-found, unused-ignore]
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Places = NDArray[np.int64]

# The corners that each middle node lies between, and the four Gauss points as shares of the corners.
SIDES = np.array([[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]])
GAUSS = np.full((4, 4), 0.138196601125011) + np.eye(4) * 0.447213595499956
MODES, MODE_ROUNDS = 4, 4


def shapes(shares: Reals) -> tuple[Reals, Reals]:
    """The ten shape functions at a point, and their rates in the last three shares."""
    values, rates = np.zeros(10), np.zeros((10, 4))
    values[:4], rates[:4] = shares * (2 * shares - 1), np.diag(4 * shares - 1)
    for node, (a, b) in enumerate(SIDES, 4):
        values[node], rates[node, a], rates[node, b] = 4 * shares[a] * shares[b], 4 * shares[b], 4 * shares[a]
    return values, rates[:, 1:] - rates[:, :1]


def add_elements(
    starts: Places, columns: Places, blocks: Reals, elements: Places, gradients: Reals, weights: Reals, lame: float, shear: float
) -> None:
    """Adds each element's stiffness to the 3 by 3 blocks of a sparse matrix."""
    for element in range(len(elements)):
        for a in range(10):
            row = elements[element, a]
            for b in range(10):
                place = starts[row] + np.searchsorted(columns[starts[row] : starts[row + 1]], elements[element, b])
                for point in range(4):
                    of_a, of_b, weight = gradients[element, point, a], gradients[element, point, b], weights[element, point]
                    along = of_a[0] * of_b[0] + of_a[1] * of_b[1] + of_a[2] * of_b[2]
                    for i in range(3):
                        blocks[place, i, i] += weight * shear * along
                        for j in range(3):
                            blocks[place, i, j] += weight * (lame * of_a[i] * of_b[j] + shear * of_a[j] * of_b[i])


class Model:
    """A mesh of ten-node tetrahedra that is held at some nodes, with its stiffness factorised."""

    def __init__(self, nodes: Reals, elements: Places, held: Places, modulus: float, poisson: float) -> None:
        self.nodes, self.elements = nodes, elements
        self.shear, self.lame = modulus / 2 / (1 + poisson), modulus * poisson / (1 + poisson) / (1 - 2 * poisson)
        self.values, rates = (np.array(part) for part in zip(*map(shapes, GAUSS), strict=True))
        jacobians = np.einsum("eni,pnj->epij", nodes[elements], rates, optimize=True)
        self.weights = np.linalg.det(jacobians) / 24
        assert self.weights.min() > 0, "an element is inside out"
        self.gradients = np.ascontiguousarray(rates @ np.linalg.inv(jacobians))

        cells = np.repeat(np.arange(len(elements)), 10)
        incidence = scipy.sparse.csr_matrix((np.ones(len(cells), np.float32), (cells, elements.ravel())))
        pattern = (incidence.T @ incidence).tocsr().sorted_indices()
        blocks = np.zeros((pattern.nnz, 3, 3))
        add = numba.njit(cache=True)(add_elements)
        add(pattern.indptr, pattern.indices, blocks, elements, self.gradients, self.weights, self.lame, self.shear)

        self.free = np.repeat(~np.isin(np.arange(len(nodes)), held), 3)
        stiffness = scipy.sparse.bsr_matrix((blocks, pattern.indices, pattern.indptr)).tocsr()
        self.upper = scipy.sparse.triu(stiffness[self.free][:, self.free], format="csr")
        self.pardiso = pypardiso.PyPardisoSolver(mtype=2)
        self.pardiso.factorize(self.upper)
        weakref.finalize(self, self.pardiso.free_memory, everything=True)

    def solve(self, loads: Reals) -> Reals:
        """Displacements by case, node and axis, for loads in the same order."""
        moved = np.zeros((len(loads), len(self.free)))
        free_loads = np.asfortranarray(loads.reshape(len(loads), -1)[:, self.free].T)
        moved[:, self.free] = self.pardiso.solve(self.upper, free_loads).reshape(free_loads.shape).T
        return moved.reshape(loads.shape)

    def stresses(self, moved: Reals) -> Reals:
        """At each node, the mean of what its elements' Gauss points give when carried out to it."""
        gradient = moved[self.elements].transpose(0, 2, 1)[:, None] @ self.gradients
        tensor = self.shear * (gradient + gradient.swapaxes(2, 3))
        tensor += self.lame * np.einsum("epii->ep", gradient)[..., None, None] * np.eye(3)
        at_corners = np.linalg.inv(GAUSS) @ tensor[..., [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]
        at_nodes = np.concatenate([at_corners, at_corners[:, SIDES].mean(2)], 1).reshape(-1, 6)
        sums = np.stack([np.bincount(self.elements.ravel(), part) for part in at_nodes.T], 1)
        return np.asarray(sums / np.bincount(self.elements.ravel())[:, None])

    def inertia(self, moved: Reals) -> Reals:
        """The loads of a unit acceleration in this shape, at unit density."""
        loads = self.values.T @ (self.values @ moved[self.elements] * self.weights[..., None])
        return np.stack([np.bincount(self.elements.ravel(), part) for part in loads.reshape(-1, 3).T], 1)

    def modes(self, density: float) -> tuple[Reals, Reals]:
        """The lowest frequencies in Hz and their shapes, by subspace iteration from two bends each way."""
        reach = self.nodes[:, 2].max() - self.nodes[:, 2]
        moved = np.array([np.outer(reach**power, np.eye(3)[axis]) for power in (2, 6) for axis in (0, 1)])
        loads = np.array([self.inertia(own) for own in moved])
        squares = np.zeros(MODES)
        for _ in range(MODE_ROUNDS):
            moved = self.solve(loads)
            next_loads = np.array([self.inertia(own) for own in moved])
            stiffness, mass = (np.tensordot(moved, own, ([1, 2], [1, 2])) for own in (loads, next_loads))
            squares, mixes = scipy.linalg.eigh(stiffness, mass)
            moved, loads = np.tensordot(mixes.T, moved, 1), np.tensordot(mixes.T, next_loads, 1)
        return np.sqrt(squares / density) / (2 * np.pi), moved


@dataclass
class Card:
    keyword: str
    rows: list[str]

    def numbers(self) -> Reals:
        return np.array(",".join(self.rows).split(","), float)


def read_cards(text: str) -> list[Card]:
    cards: list[Card] = []
    for line in text.splitlines():
        if not line.startswith("*"):
            cards[-1].rows.append(line)
        elif not line.startswith("**"):
            cards.append(Card(line, []))
    return cards


def block(name: str, time: float, values: Reals) -> str:
    row = " -1%10d" + "%12.5E" * len(values[0]) + "\n"
    return f"  100CL  101{time:12.5E}\n -4  {name}\n" + "".join(row % (node, *own) for node, own in enumerate(values.tolist(), 1))


def main() -> None:
    job = Path(sys.argv[-1])
    cards = read_cards(job.with_suffix(".inp").read_text())
    first = {card.keyword: card for card in reversed(cards)}
    nodes = first["*NODE, NSET=ALL_NODES"].numbers().reshape(-1, 4)[:, 1:]
    elements = first["*ELEMENT, TYPE=C3D10, ELSET=TOOL"].numbers().reshape(-1, 11)[:, 1:].astype(np.int64) - 1
    modulus, poisson = first["*ELASTIC"].numbers()
    model = Model(nodes, elements, first["*NSET, NSET=CLAMP"].numbers().astype(np.int64) - 1, modulus, poisson)

    cases = [card.numbers().reshape(-1, 3) for card in cards if card.keyword.startswith("*CLOAD")]
    loads = np.zeros((len(cases), len(nodes), 3))
    for own, rows in zip(loads, cases, strict=True):
        own[rows[:, 0].astype(int) - 1, rows[:, 1].astype(int) - 1] = rows[:, 2]

    blocks = [block("DISP", 1, moved) + block("STRESS", 1, model.stresses(moved)) for moved in model.solve(loads)]
    blocks += [block("DISP", *mode) for mode in zip(*model.modes(first["*DENSITY"].numbers()[0]), strict=True)]
    job.with_suffix(".frd").write_text("".join(blocks))


if __name__ == "__main__":
    main()
