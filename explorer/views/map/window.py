"""The equal-area map of the sphere: a window on it, and what each method does in that window."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.compute.threads import in_slices, in_thread
from explorer.kit.shapes import markers
from explorer.link.wire import Packed
from explorer.scene import globe_samples
from explorer.scene.frame import Frame
from explorer.style import palette
from solvers.analysis.basins import Cycle, Labelled, basin_entropy, nearest_after, summarize
from solvers.analysis.sampling import (
    HAMMER_HEIGHT,
    HAMMER_WIDTH,
    along_great_circles,
    cell_centres,
    from_hammer,
    to_hammer,
)
from solvers.basics.storage import Array
from solvers.methods.settings import Settings

# Few to many steps: Smith and van der Walt's viridis, reversed.
STEP_RAMP = ("#fde725", "#5ec962", "#21918c", "#3b528b", "#440154")
# No hues, since those stand for eigenpairs.
AGREE, DISAGREE = "#d9dee5", "#2a3140"
_HOME_MARGIN = 1.03


@dataclass(frozen=True)
class Window:
    """A centre and a width in the map's units, seen through `columns` × `rows` samples."""

    x: float
    y: float
    width: float
    columns: int
    rows: int

    @classmethod
    def of(cls, view: tuple[float, ...] | None, columns: int, rows: int) -> "Window":
        whole = 2 * _HOME_MARGIN * max(HAMMER_WIDTH, HAMMER_HEIGHT * columns / rows)
        x, y, width = view or (0, 0, whole)
        return cls(x, y, width, columns, rows)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right, top."""
        across, up = self.width / 2, self.width / 2 * self.rows / self.columns
        return self.x - across, self.y - up, self.x + across, self.y + up

    def _centres(self) -> tuple[Array, Array]:
        left, bottom, right, top = self.bounds
        return cell_centres((left, right), self.columns, 0), cell_centres((top, bottom), self.rows, 1)

    def samples(self) -> globe_samples.Disc:
        across, up = self._centres()
        return globe_samples.Disc(*from_hammer(across[None, :], up[:, None]))

    def sample_near(self, x: float, y: float) -> Array | None:
        across, up = self._centres()
        points = from_hammer(across[[np.abs(across - x).argmin()]], up[[np.abs(up - y).argmin()]])[1]
        return points[0] if len(points) else None


async def outcomes(
    frame: Frame, settings: Settings, starts: Array, step: int | None, cycles: Sequence[Cycle] = ()
) -> Labelled:
    """Where each start ends or, given a step count, which eigenvector it is nearest to by then."""
    if step is None or not len(starts):
        return await globe_samples.sliced_basins(frame.tensor, frame.legend, settings, starts, cycles)

    def nearest(part: range) -> NDArray[np.int16]:
        return nearest_after(
            frame.tensor, frame.legend, starts[part.start : part.stop], settings, step, parallel=False
        )

    labels = np.concatenate(await in_slices(nearest, len(starts)))
    return Labelled(labels, np.zeros(len(labels), np.int32), np.zeros(len(labels), bool))


async def statistics(frame: Frame, settings: Settings, window: Window) -> tuple[list[float], float]:
    """The share of the window that goes to each label, failure last, and the basin entropy there."""
    disc = await in_thread("sharp", window.samples)
    found = await outcomes(frame, settings, disc.points, None)
    summary = summarize(found, len(frame.colours))
    entropy = await in_thread("sharp", basin_entropy, disc.spread(found.labels, -1), disc.inside)
    return [*summary.shares.tolist(), summary.failed], entropy


def by_steps(found: Labelled) -> tuple[NDArray[np.uint8], tuple[int, int]]:
    """Colours by step count, on a log scale over the range in view, and that range."""
    settled = (found.labels >= 0) & ~found.creeping
    steps = np.maximum(found.steps, 1)
    fewest, most = np.quantile(steps[settled], [0, 0.995], method="lower") if settled.any() else (1, 2)
    most = max(most, fewest + 1)
    positions = np.log(np.arange(1, most + 1) / fewest) / np.log(most / fewest)
    stops = np.array([palette.rgb(colour) for colour in STEP_RAMP])
    table = np.column_stack(
        [np.interp(positions, np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
    )
    table = np.vstack([palette.rgb(palette.FAILURE), table]).round().astype(np.uint8)
    return table[np.where(found.labels >= 0, np.minimum(steps, most), 0)], (int(fewest), int(most))


def by_disagreement(first: Labelled, second: Labelled) -> tuple[NDArray[np.uint8], float]:
    """Colours by whether two methods end alike, and the share of starts where they do not."""
    differ = first.labels != second.labels
    table = np.array([palette.rgb(AGREE), palette.rgb(DISAGREE)], np.uint8)
    return table[differ.astype(np.intp)], float(differ.mean()) if len(differ) else 0.0


def image(disc: globe_samples.Disc, colours: NDArray[np.uint8]) -> Packed:
    """RGBA rows from the top down, clear outside the ellipse."""
    pixels = np.zeros((*disc.inside.shape, 4), np.uint8)
    pixels[disc.inside, :3], pixels[disc.inside, 3] = colours, 255
    return Packed.of(pixels)


def labels(disc: globe_samples.Disc, found: Labelled) -> Packed:
    """Each pixel's label, by which the browser lights one basin. A failure's −1 becomes 255."""
    return Packed.of(disc.spread(found.labels, -1).astype(np.uint8))


def marks(frame: Frame) -> list[dict[str, Any]]:
    """The eigenvectors' markers, at their places on the map."""
    return [
        dict(zip("xy", to_hammer(point).tolist(), strict=True))
        | {"shape": shape, "size": size, "colour": frame.colours[label], "label": label}
        for label, point, shape, _, size in markers(frame.spectrum, frame.tensor.order)
    ]


def curve(paths: Iterable[Array]) -> dict[str, list[list[float]]]:
    """Paths on the sphere as lines on the map, broken where they leave by one rim and return by the other."""
    pieces = []
    for path in paths:
        points = along_great_circles(path, piece=0.02)
        leaving = (points[1:, 0] < 0) & (np.signbit(points[1:, 1]) != np.signbit(points[:-1, 1]))
        pieces += np.split(to_hammer(points), np.flatnonzero(leaving) + 1)
    return {"xs": [piece[:, 0].tolist() for piece in pieces], "ys": [piece[:, 1].tolist() for piece in pieces]}
