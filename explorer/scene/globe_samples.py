"""The globes' pictures, as the browser takes them: a label and a step count, or a height, for each sample.

Labels are positions in the list of eigenpairs, not colours, so that one layer serves every visitor.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.compute.threads import in_slices, in_thread
from explorer.link.wire import Packed
from explorer.style.field_scale import FieldScale, heights
from solvers import Spectrum, Tensor
from solvers.analysis.basins import FAILED, Cycle, Labelled, Summary, label_starts, sign_blind, summarize
from solvers.analysis.basins.filling import fill_in, is_smooth
from solvers.analysis.sampling import Camera, cube_map, disc_pixels
from solvers.basics.storage import Array
from solvers.methods.settings import Settings

_CREEPING_BIT, _COPIED_BIT = np.uint16(0x8000), np.uint16(0x4000)
# How wide the blocks of `shortcut` are, in cells of a cube map and in pixels.
_CUBE_STRIDE, PIXEL_STRIDE = 3, 4
_TOP_LEVEL = 0xFFFF


@dataclass(frozen=True)
class BasinLayer:
    """The labels of `cycles` follow the families'. The `summary` counts their starts as failed."""

    data: Packed | None
    summary: Summary
    cycles: tuple[Cycle, ...] = ()


@dataclass(frozen=True)
class FieldLayer:
    data: Packed
    scale: FieldScale


def label_count(spectrum: Spectrum) -> int:
    return len(spectrum.pairs) + len(spectrum.families)


def pack_basins(found: Labelled, copied: np.ndarray | bool = False) -> Packed:
    """Steps in 16 bits, of which the top two are flags; then labels in 8, where a failure's −1 becomes 255."""
    steps = found.steps.astype("<u2") | found.creeping * _CREEPING_BIT | copied * _COPIED_BIT
    return Packed.of(steps, found.labels.astype(np.uint8))


def pack_field(scale: FieldScale, values: Array) -> FieldLayer:
    return FieldLayer(Packed.of((scale.fractions(values) * _TOP_LEVEL).round().astype("<u2")), scale)


def _cube_starts(tensor: Tensor, settings: Settings, size: int) -> Array:
    points = cube_map(size)[0]
    return points[: len(points) // 2] if sign_blind(tensor, settings) else points


def _cube_layer(spectrum: Spectrum, found: Labelled, size: int, cycles: Sequence[Cycle] = ()) -> BasinLayer:
    weights, count = cube_map(size)[1], label_count(spectrum)
    found = Labelled(*(np.resize(values, len(weights)) for values in vars(found).values()))
    reached = replace(found, labels=np.where(found.labels < count, found.labels, FAILED))
    measured = tuple(
        replace(cycle, share=float(weights[found.labels == label].sum()))
        for label, cycle in enumerate(cycles, count)
    )
    return BasinLayer(pack_basins(found), summarize(reached, count, weights), measured)


def coarse_basins(tensor: Tensor, spectrum: Spectrum, settings: Settings, size: int) -> BasinLayer:
    found = label_starts(tensor, spectrum, _cube_starts(tensor, settings, size), settings, parallel=False)
    return _cube_layer(spectrum, found, size)


async def sliced_basins(
    tensor: Tensor, spectrum: Spectrum, settings: Settings, starts: Array, cycles: Sequence[Cycle] = ()
) -> Labelled:
    def solve(part: range) -> Labelled:
        return label_starts(
            tensor, spectrum, starts[part.start : part.stop], settings, parallel=False, cycles=cycles
        )

    parts = [vars(part) for part in await in_slices(solve, len(starts))] or [vars(solve(range(0)))]
    return Labelled(*(np.concatenate([part[name] for part in parts]) for name in parts[0]))


async def fine_basins(
    tensor: Tensor, spectrum: Spectrum, settings: Settings, size: int, slow: bool, cycles: Sequence[Cycle] = ()
) -> BasinLayer:
    solve = partial(sliced_basins, tensor, spectrum, settings, cycles=cycles)
    starts = await in_thread("sharp", _cube_starts, tensor, settings, size)
    if slow:
        found = (
            await fill_in(solve, starts, np.ones(len(starts), bool).reshape(-1, size, size), _CUBE_STRIDE)
        )[0]
    else:
        found = await solve(starts)
    return await in_thread("sharp", _cube_layer, spectrum, found, size, cycles)


def cube_field(tensor: Tensor, spectrum: Spectrum, name: str, size: int) -> FieldLayer:
    values = heights(tensor, cube_map(size)[0], name)
    return pack_field(FieldScale.for_globe(tensor, name, values, spectrum), values)


@dataclass(frozen=True)
class Disc:
    """The pixels of a globe's picture that show the sphere, and their points, row by row."""

    inside: np.ndarray
    points: Array

    @classmethod
    def seen_by(cls, camera: Camera, size: int) -> "Disc":
        return cls(*disc_pixels(camera, size, range(size)))

    def spread(self, values: np.ndarray, outside: float) -> np.ndarray:
        square = np.full(self.inside.shape, outside, values.dtype)
        square[self.inside] = values
        return square


async def sharp_basins(
    tensor: Tensor,
    spectrum: Spectrum,
    settings: Settings,
    disc: Callable[[], Disc],
    cycles: Sequence[Cycle] = (),
) -> Packed:
    pixels, solve = (
        await in_thread("sharp", disc),
        partial(sliced_basins, tensor, spectrum, settings, cycles=cycles),
    )
    if is_smooth(settings):
        return await in_thread(
            "sharp", pack_basins, *await fill_in(solve, pixels.points, pixels.inside[None], PIXEL_STRIDE)
        )
    found, spread = await solve(pixels.points), pixels.spread

    def pack() -> Packed:
        return pack_basins(
            Labelled(spread(found.labels, -1), spread(found.steps, 0), spread(found.creeping, 0))
        )

    return await in_thread("sharp", pack)


def sharp_field(tensor: Tensor, name: str, disc: Callable[[], Disc], scale: FieldScale | None) -> FieldLayer:
    """With no `scale`, as for a small part of the sphere, the colours span what is in view."""
    pixels = disc()
    values = heights(tensor, pixels.points, name)
    return pack_field(
        scale or FieldScale.for_globe(tensor, name, values, None), pixels.spread(values, values[0])
    )
