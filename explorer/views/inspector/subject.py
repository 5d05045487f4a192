"""What is being inspected, and the side from which it is seen."""

from dataclasses import dataclass

import numpy as np

from explorer.scene.frame import Frame
from solvers import Eigenpair, Family, Kind
from solvers.analysis.inspection import target
from solvers.basics.storage import Array
from solvers.methods.sphere import distance_up_to_sign, normalize


@dataclass(frozen=True, eq=False)
class Inspected:
    """`pair` is the isolated pair with that `label`, or one point of the family. `centre` is its x or −x.

    `picked` is where the user pointed.
    """

    frame: Frame
    label: int
    pair: Eigenpair
    centre: Array
    picked: Array

    @property
    def key(self) -> str:
        return f"{self.frame.revision}:{self.label}:{self.centre.round(3).tolist()}"

    @property
    def family(self) -> Family | None:
        place = self.label - len(self.frame.spectrum.pairs)
        return self.frame.spectrum.families[place] if place >= 0 else None


def inspected(frame: Frame, point: tuple[float, ...] | None) -> Inspected | None:
    """The pair or family that is nearest to `point`."""
    spectrum, label = frame.spectrum, frame.nearest_label(point)
    if point is None or label is None:
        return None
    family = spectrum.families[label - len(spectrum.pairs)] if label >= len(spectrum.pairs) else None
    points = family.points if family else spectrum.pairs[label].vector[None]
    picked = normalize(np.divide(point, np.abs(point).max()))
    vector = points[distance_up_to_sign(points, picked).argmin()]
    centre = vector if vector @ picked >= 0 else -vector
    if family:
        return Inspected(
            frame,
            label,
            Eigenpair(family.value, vector, Kind.DEGENERATE, 0, None, family.shape),
            centre,
            picked,
        )
    pair = spectrum.pairs[label]
    if frame.tensor.order % 2 and pair.kind != Kind.SADDLE:
        # The power method could reach only one of x and −x.
        centre = target(frame.tensor, pair, frame.settings["hopm"])
    return Inspected(frame, label, pair, centre, picked)
