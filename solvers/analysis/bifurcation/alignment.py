"""Giving one ω to the crossings that rounding has scattered.

Where branches cross at an angle, the regularity falls to zero in a V, whose tip is known almost to rounding.
Where they touch, or meet a continuum, it falls as a power, and the place is known only to a root of that.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.analysis.bifurcation.branches import SAME_ANGLE, Piece
from solvers.analysis.bifurcation.curves import Curve
from solvers.analysis.bifurcation.marks import Mark
from solvers.analysis.bifurcation.survey import Survey
from solvers.basics.storage import Array

# A regularity above this is surely not zero. It is sought at these distances along the curve, in patches.
_CLEAR, _OFFSETS = 1e-12, np.geomspace(1e-11, 1e-2, 28)


def align(survey: Survey, exact_angle: Callable[[Array, float], float | None]) -> None:
    """Move each vaguely placed crossing to the angle of a better placed mark within its range, or of a wall.

    Failing that, `exact_angle(state, error)` may know where it truly is.
    """
    places = [
        (_vague_part(survey, curve, mark), marks, index)
        for curve, marks in zip(survey.curves, survey.marks, strict=True)
        for index, mark in enumerate(marks)
        if mark.kind != "sign"
    ]
    known: list[float] = []
    for part, marks, index in sorted(places, key=lambda place: np.ptp(place[0].angles) if place[0] else 0):
        mark = marks[index]
        if part is None:
            known.append(mark.state[-1])
            continue
        within = [angle for angle in (*known, *survey.window) if part.angles[0] < angle < part.angles[1]]
        if within:
            angle = min(within, key=lambda angle: abs(angle - mark.state[-1]))
        else:
            exact = exact_angle(mark.state, float(np.ptp(part.angles)) / 2)
            known.append(angle := mark.state[-1] if exact is None else exact)
        position = part.positions_at(np.array([angle]))
        marks[index] = replace(mark, position=float(position[0]), state=part.curve.at(position)[0])
    for marks in survey.marks:
        marks.sort(key=lambda mark: mark.position)


def _vague_part(survey: Survey, curve: Curve, mark: Mark) -> Piece | None:
    """The part of the curve that may hold this crossing, or None if its angle is known well."""
    if mark.kind != "crossing":
        return None
    positions = np.clip(mark.position + np.outer(_OFFSETS, [-1, 1]), 0, len(curve.patches))
    states = curve.at(positions.ravel())
    clear = survey.pencil.at(states).regularity.reshape(positions.shape) > _CLEAR
    if not clear.any(axis=0).all():
        return None
    ends = clear.argmax(axis=0), [0, 1]
    angles = states[:, -1].reshape(positions.shape)[ends]
    # Where the curve turns round, both ends lie on one side, and an error in the position hardly moves θ.
    if np.ptp(angles) < 10 * SAME_ANGLE or np.prod(angles - mark.state[-1]) >= 0:
        return None
    return Piece(curve, positions[ends][np.argsort(angles)], np.sort(angles))
