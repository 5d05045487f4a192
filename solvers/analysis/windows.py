"""Windows: small values that say where a picture takes its samples. `sampling.py` has their geometry."""

from dataclasses import dataclass, field, replace
from threading import Lock
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from solvers.analysis import sampling
from solvers.analysis.slices import Span
from solvers.basics.errors import InputError
from solvers.basics.storage import Array

Vector = tuple[float, ...]

# Past this zoom a disc shows so little of the sphere that it counts as a close-up.
CLOSE_ZOOM = 4.0
_MOST_SAMPLES = 2_000_000


class Samples(NamedTuple):
    """`inside` is shaped (grids, rows, columns), and `points` has a row for each sample that is inside."""

    inside: NDArray[np.bool_]
    points: Array


@dataclass(frozen=True)
class Window:
    """`size` samples span the window. A *place* counts all its samples, inside or not, row by row.

    With a `span`, the window lies on that slice of a larger sphere, whose axes stand for x, y and z.
    """

    size: int
    span: Span | None = field(default=None, kw_only=True)
    kind: ClassVar[str]
    # Whether the second half of its samples are the antipodes of the first.
    is_mirrored: ClassVar[bool] = False

    def _locate(self) -> Samples:
        raise NotImplementedError

    # Each frame of a drag, and each visitor who has not turned the globes, has the same window.
    @cached(LRUCache(32_000_000, getsizeof=lambda found: found.points.nbytes + found.inside.size), lock=Lock())
    def samples(self) -> Samples:
        inside, points = self._locate()
        return Samples(inside, points @ np.array(self.span) if self.span else points)

    @property
    def dimension(self) -> int:
        return len(self.span[0]) if self.span else 3

    @property
    def subspace(self) -> Span | None:
        """For n > 3, three orthonormal vectors that span all the samples."""
        return self.span

    @property
    def areas(self) -> Array | None:
        """What each sample stands for, where that is not the same for all."""
        return None

    @property
    def is_close(self) -> bool:
        return False

    def point_at(self, place: int) -> Array:
        inside, points = self.samples()
        if not (0 <= place < inside.size and inside.flat[place]):
            raise InputError("That place is not on the sphere.")
        return points[np.count_nonzero(inside.ravel()[:place])]

    def resized(self, size: int) -> Self:
        return replace(self, size=size)

    def as_data(self) -> dict[str, Any]:
        return {"kind": self.kind} | {name: value for name, value in vars(self).items() if value is not None}


def _filled(points: Array, *shape: int) -> Samples:
    return Samples(np.ones(shape, np.bool_), points.reshape(-1, points.shape[-1]))


@dataclass(frozen=True)
class Disc(Window):
    """The pixels of a globe, under the camera with this longitude, latitude and zoom."""

    view: Vector
    kind = "disc"

    def _locate(self) -> Samples:
        inside, points = sampling.disc_pixels(sampling.Camera(*self.view), self.size, range(self.size))
        return Samples(inside[None], points)

    @property
    def is_close(self) -> bool:
        return self.view[2] > CLOSE_ZOOM


@dataclass(frozen=True)
class Ring(Window):
    """The pixels of a globe for n = 2. Each one's start is its direction from the middle."""

    kind = "ring"
    dimension = 2

    def _locate(self) -> Samples:
        inside, points = sampling.ring_pixels(self.size, range(self.size))
        return Samples(inside[None], points)


@dataclass(frozen=True)
class Cube(Window):
    """The whole sphere, as six faces."""

    kind = "cube"
    is_mirrored = True

    def _locate(self) -> Samples:
        return _filled(sampling.cube_map(self.size)[0], 6, self.size, self.size)

    @property
    def areas(self) -> Array:
        return sampling.cube_map(self.size)[1]

    def as_data(self) -> dict[str, Any]:
        return super().as_data() | {"axes": sampling.CUBE_AXES.tolist()}


@dataclass(frozen=True)
class Square(Window):
    """A square of the tangent plane at `centre`, which reaches `radius` along each of the `basis` vectors.

    For n = 2 the second of those is zero, so that all rows are alike.
    """

    centre: Vector
    basis: tuple[Vector, ...]
    radius: float
    kind = "square"

    def _locate(self) -> Samples:
        points = sampling.tangent_patch(np.array(self.centre), self.radius, self.size, np.transpose(self.basis))
        return _filled(points, 1, self.size, self.size)

    @property
    def dimension(self) -> int:
        return len(self.centre)

    @property
    def subspace(self) -> Span | None:
        return (self.centre, *self.basis) if self.dimension > 3 else None

    @property
    def is_close(self) -> bool:
        return True


@dataclass(frozen=True)
class MapPart(Window):
    """A rectangle of Hammer's equal-area map. `view` is its middle and its width, and it has `rows` rows."""

    rows: int
    view: Vector
    kind = "map"

    def _locate(self) -> Samples:
        x, y, width = self.view
        height = width * self.rows / self.size
        across = sampling.cell_centres((x - width / 2, x + width / 2), self.size, 0)
        up = sampling.cell_centres((y + height / 2, y - height / 2), self.rows, 1)
        inside, points = sampling.from_hammer(across[None, :], up[:, None])
        return Samples(inside[None], points)


@dataclass(frozen=True)
class Scatter(Window):
    """`size` points that stand for equal areas of the sphere of any dimension."""

    dimension: int = 2
    kind = "scatter"

    def _locate(self) -> Samples:
        return _filled(sampling.even_points(self.size, self.dimension), 1, 1, self.size)


def globe_window(size: int, dimension: int, view: Vector, span: Span | None) -> Window:
    """The pixels of a globe: a circle for n = 2, the sphere for n = 3, and beyond that the slice `span`."""
    return Ring(size) if dimension == 2 else Disc(size, view, span=span)


def survey_window(cells: int, dimension: int, span: Span | None) -> Window:
    """All that a globe can show. The circle has as many samples as two faces of the cube."""
    return Scatter(2 * cells**2, 2) if dimension == 2 else Cube(cells, span=span)


_KINDS: dict[str, type[Window]] = {each.kind: each for each in (Disc, Ring, Square, MapPart)}


def window_from(data: dict[str, Any]) -> Window:
    """The window that `as_data` describes."""

    def frozen(value: Any) -> Any:
        return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value

    sides = data["size"], data.get("rows", data["size"])
    if min(sides) < 1 or sides[0] * sides[1] > _MOST_SAMPLES:
        raise InputError(f"A picture can have from 1 to {_MOST_SAMPLES:,} samples.")
    return _KINDS[data["kind"]](**{name: frozen(value) for name, value in data.items() if name != "kind"})
