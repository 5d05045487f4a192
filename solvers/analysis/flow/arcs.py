"""Separatrices: the arcs of the flow that leave each saddle. The falling ones border the maxima's basins."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from solvers.analysis.basins.catalogue import FAILED, Catalogue
from solvers.analysis.flow.departures import departures, offset
from solvers.analysis.landscape import matrix_terms
from solvers.basics.errors import InputError
from solvers.basics.printing import Printable, Printout, vector_text
from solvers.basics.storage import Array
from solvers.basics.wording import counted
from solvers.kernels.layout import CONVERGED
from solvers.kernels.runs import Ends
from solvers.methods.derivatives import in_stacks
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import distance_up_to_sign, normalize
from solvers.methods.stopping import rounding_residual
from solvers.spectrum.complete import eigenpairs
from solvers.spectrum.pairs.results import Spectrum
from solvers.tensors.tensor import Tensor, normalized, require_tensor

# Many times what an arc once around the sphere needs.
_MOST_POINTS = 4_000
# An arc has arrived within this share of the distance at which arcs set out.
_ARRIVED = 0.1
# The flow keeps to a great circle if no more than this crosses it at these angles, which are enough to fix
# a trigonometric polynomial of degree 11 with one parity.
_CROSSING, _ANGLES = 1e-10, np.linspace(0, np.pi, 13)[1:, None]


@dataclass(frozen=True, eq=False, repr=False)
class Separatrix:
    """`points` are unit vectors, from a saddle to an eigenvector. μ grows along one that is `rising`.

    `saddle` and `end` are their places in the spectrum's pairs, then its families. An unlisted end is −1.

    >>> import solvers
    >>> cube = solvers.preset("cube")
    >>> arc, pairs = solvers.separatrices(cube)[0], solvers.eigenpairs(cube).pairs
    >>> arc.rising, str(pairs[arc.saddle].kind), str(pairs[arc.end].kind)
    (True, 'saddle', 'maximum')
    """

    points: Array
    rising: bool
    saddle: int
    end: int

    def __repr__(self) -> str:
        return (
            f"Separatrix({'rising' if self.rising else 'falling'} from {vector_text(self.points[0])} "
            f"to {vector_text(self.points[-1])}, {len(self.points)} points)"
        )


class Separatrices(Printable, list[Separatrix]):
    """A list that prints as a table."""

    def _printout(self) -> Printout:
        rows = [
            (
                vector_text(arc.points[0], " "),
                "rises" if arc.rising else "falls",
                vector_text(arc.points[-1], " "),
                f"{np.degrees(np.linalg.norm(np.diff(arc.points, axis=0), axis=1).sum()):.1f}°",
            )
            for arc in self
        ]
        saddles = counted(len({arc.saddle for arc in self}), "saddle")
        title = f"{counted(len(self), 'separatrix', 'separatrices')} from {saddles}"
        return Printout(title, ("from", "μ", "to", "length"), "<<<>", rows)


def separatrices(tensor: Tensor) -> list[Separatrix]:
    """For n = 3, the arcs along which the flow ẋ = ±g leaves each saddle: two that rise, then two that fall.

    They start at the vector that `eigenpairs` lists, and those of −x are their antipodes. A degenerate saddle
    has one for each ridge and valley. On a mirror plane, an arc may end at another saddle.

    Args:
        tensor: of dimension 3.

    >>> import solvers
    >>> len(solvers.separatrices(solvers.preset("cube")))  # Four for each of its six saddles.
    24
    """
    if require_tensor(tensor).dimension != 3:
        raise InputError(
            f"Separatrices are curves on the 2-sphere, and this tensor has dimension {tensor.dimension}. "
            "Give one of dimension 3."
        )
    return separatrices_of(tensor, eigenpairs(tensor))


def separatrices_of(tensor: Tensor, spectrum: Spectrum) -> list[Separatrix]:
    """`separatrices` for a spectrum that is at hand, whether proved or not."""
    from solvers.analysis.flow.integrator import climb

    unit, vectors = normalized(tensor), np.array([pair.vector for pair in spectrum.pairs]).reshape(-1, 3)
    gaps = _gaps(vectors, spectrum)
    setouts = [
        (label, step, rising)
        for label, pair in enumerate(spectrum.pairs)
        for step, rising in departures(unit, pair, gaps[label])
    ]
    if not setouts:
        return Separatrices()
    saddles, steps, risings = zip(*setouts, strict=True)
    centres = vectors[list(saddles)]
    stops = np.column_stack([np.vstack([vectors, -vectors]), np.tile(_ARRIVED * offset(gaps), 2)])
    (weights, exponents), floor = matrix_terms(tensor), rounding_residual(tensor.order)
    paths, room = [], np.empty((_MOST_POINTS, 3))
    mirrors = _mirrors(unit, centres, normalize(steps))
    for centre, step, rising, mirror in zip(centres, steps, risings, mirrors, strict=True):
        room[0] = normalize(centre + step)
        count = climb(weights if rising else -weights, exponents, tensor.order, mirror, stops, floor, room)
        paths.append(np.vstack([centre, room[:count]]))

    arcs = Separatrices()
    labels = _end_labels(tensor, spectrum, np.array([path[-1] for path in paths]))
    for path, rising, saddle, end in zip(paths, risings, saddles, labels, strict=True):
        if FAILED < end < len(vectors):
            path = np.vstack([path, np.copysign(1, path[-1] @ vectors[end]) * vectors[end]])
        path.flags.writeable = False
        arcs.append(Separatrix(path, rising, saddle, end))
    return arcs


def with_antipodes(arcs: Iterable[Separatrix], order: int) -> list[Separatrix]:
    """Every arc on the sphere. For odd m, the antipode of a rising arc falls."""
    return [
        each
        for arc in arcs
        for each in (arc, replace(arc, points=-arc.points, rising=arc.rising != bool(order % 2)))
    ]


def _gaps(vectors: Array, spectrum: Spectrum) -> Array:
    """From each pair to the next eigenvector."""
    others = np.vstack([vectors, *(family.points for family in spectrum.families)])
    distances = distance_up_to_sign(vectors[:, None], others)
    np.fill_diagonal(distances, np.inf)
    return distances.min(axis=1, initial=1.0)


def _mirrors(unit: Tensor, centres: Array, headings: Array) -> Array:
    """For each arc, the normal of the great circle that the flow keeps it on, or zero.

    Left free, rounding would push such an arc past the saddle that it runs into, to one side or the other.
    """
    circles = np.cos(_ANGLES) * centres[:, None] + np.sin(_ANGLES) * headings[:, None]
    images = in_stacks(unit, circles.reshape(-1, 3), lambda at: at.image).reshape(circles.shape)
    normals = np.cross(centres, headings)
    return normals * (np.abs(images @ normals[:, :, None]).max(axis=1) < _CROSSING)


def _end_labels(tensor: Tensor, spectrum: Spectrum, points: Array) -> list[int]:
    at, ends = LocalModel(normalized(tensor), points), Ends.empty(*points.shape)
    ends.vectors[:], ends.values[:], ends.outcomes[:] = points, at.value, CONVERGED
    ends.residuals[:] = np.linalg.norm(at.residual, axis=1)
    return Catalogue(tensor, spectrum).match(ends).tolist()
