"""Colours. Hue is the eigenpair, the same in every view; shade is the number of steps."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
OKABE_ITO = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
# The browser's painter reads the same table.
_TABLE = json.loads(Path(__file__).with_name("painting.json").read_text(encoding="utf-8"))
# Outlines and contours; starts that reach no eigenvector; and all but the basin that is lit.
INK, FAILURE, UNLIT = (_TABLE[name] for name in ("INK", "FAILURE", "UNLIT"))
# A cycle is no eigenpair, so it gets a tinted grey.
CYCLE_GREYS = _TABLE["CYCLE_GREYS"]
# Low to high, with 0 at the white in the middle. Each half is a sequential ramp, for a field of one sign.
FIELD_RAMP = _TABLE["FIELD_RAMP"]
CONTOUR_COUNT = 32
# For n = 2, the shares of a picture's radius that μ's circle has, and that its curve reaches.
CIRCLE_RADIUS, CURVE_REACH = (_TABLE["CIRCLE"][name] for name in ("radius", "reach"))
# How far a hue is mixed toward white (positive) or black (negative).
FASTEST_TINT, SLOWEST_TINT, CREEPING_TINT = (
    _TABLE["TINTS"][name] for name in ("fastest", "slowest", "creeping")
)


@cache
def _hues() -> tuple[str, ...]:
    import colorcet

    # Greys and near-blacks would be taken for failures and for slow starts, and neons would drown the rest.
    vivid = [
        hue for hue in colorcet.b_glasbey_category10 if 55 < np.ptp(rgb(hue)) < 205 and rgb(hue).max() > 135
    ]
    distinct = [hue for hue in vivid if min(np.abs(rgb(hue) - rgb(used)).sum() for used in OKABE_ITO) > 90]
    # A tensor of order 12 can have 133 real pairs, so the remaining colours come last.
    spare = [hue for hue in colorcet.b_glasbey_category10 if hue not in vivid and np.ptp(rgb(hue)) > 55]
    return (*OKABE_ITO, *distinct, *spare)


def hue(slot: int) -> str:
    return OKABE_ITO[slot] if slot < len(OKABE_ITO) else _hues()[slot % len(_hues())]


def cycle_grey(place: int) -> str:
    return CYCLE_GREYS[place % len(CYCLE_GREYS)]


def rgb(colour: str) -> NDArray[np.float64]:
    return np.array(list(bytes.fromhex(colour[1:])), np.float64)


def contour_look(bold_count: int) -> tuple[float, float, float]:
    """The opacity of thin contours and of bold ones, and the width of a bold one as a multiple of a thin one's.

    The more saddles there are, the less each one's bold contour may weigh.
    """
    look = _TABLE["CONTOURS"]
    weight = min(look["fullWeightCount"] / max(bold_count, 1), 1)
    ink, width = (float(np.interp(weight, (0, 1), look[name])) for name in ("boldInk", "boldWidth"))
    return look["thinInk"], ink, width


def lightened(blends: NDArray[np.floating]) -> NDArray[np.floating]:
    """The colours for finely mixed basins, whose mean would be the grey of failure.

    A grey blend is lifted to `pale`, and one whose channels span `vivid` is not. Both gain `chroma`.
    """
    look, grey = _TABLE["MIXED_LOOK"], blends.mean(axis=-1, keepdims=True)
    lift = np.maximum(1 - np.ptp(blends, axis=-1, keepdims=True) / look["vivid"], 0) * (look["pale"] - grey)
    return np.clip(grey + lift + look["chroma"] * (blends - grey), 0, 255)


def step_range(method: str) -> tuple[int, int]:
    """The step counts that get the lightest and the darkest shade. Fixed, so that shades hold still."""
    return tuple(_TABLE["STEP_RANGES"]["power" if method.endswith("hopm") else "newton"])


def step_tints(method: str) -> NDArray[np.float64]:
    """The tint for 0, 1, 2, … steps, on a log scale. Longer runs take the last."""
    fewest, most = step_range(method)
    position = np.log(np.clip(np.arange(most + 1), fewest, most) / fewest) / np.log(most / fewest)
    return FASTEST_TINT + (SLOWEST_TINT - FASTEST_TINT) * position


def paint_basins(
    labels: NDArray[np.integer],
    steps: NDArray[np.integer],
    creeping: NDArray[np.bool_],
    colours: Sequence[str],
    method: str,
) -> NDArray[np.uint8]:
    """An RGB triple for each start. Label −1, a failure, is grey."""
    tints = np.append(step_tints(method), CREEPING_TINT)[None, :, None]
    hues = np.array([rgb(colour) for colour in (*colours, FAILURE)])[:, None, :]
    table = hues + np.where(tints > 0, 255 - hues, hues) * tints
    table[-1] = rgb(FAILURE)
    last = tints.shape[1] - 1
    return table.round().astype(np.uint8)[labels, np.where(creeping, last, np.minimum(steps, last - 1))]
