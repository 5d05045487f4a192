"""What a file carries for one stop of the slider."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from explorer.exports.page.programs import shape_of
from explorer.scene.frame import Frame
from explorer.scene.sampler import Picture
from explorer.style.field_scale import FieldScale
from explorer.views.globes.view import legend_data, minima_data
from explorer.views.heading.view import status_data
from explorer.views.table.view import table_data
from solvers import Spectrum, Tensor, transformed
from solvers.analysis.basins.catalogue import TARGET, Catalogue
from solvers.analysis.basins.filling import LIKE_STEPS, STRIDE
from solvers.analysis.flow import separatrices_of
from solvers.analysis.inspection.returns import FINE_TOLERANCE
from solvers.analysis.landscape import matrix_terms
from solvers.analysis.sampling import CUBE_AXES
from solvers.analysis.windows import Cube
from solvers.basics.storage import Array
from solvers.kernels import javascript
from solvers.methods.settings import Settings
from solvers.methods.shifted_hopm import fixed_shift

# In radians: under a pixel on the largest globe, zoomed ten times.
_STRAY = 1e-4


def frame_data(frame: Frame, fields: Sequence[str]) -> dict[str, Any]:
    """The views' own topics, without what depends on the basins, and what the engine needs to find those."""
    tensor, spectrum = frame.tensor, frame.spectrum
    return {
        "status": status_data(frame),
        "legend": legend_data(frame),
        "table": table_data(frame, Picture(frame, Cube(0), {})),
        "minima": minima_data(tensor) if "residual" in fields else [],
        "fields": {name: _field(frame, name) for name in fields},
        "lines": [
            {"moves": _moves(thinned(arc.points)), "rising": arc.rising}
            for arc in (separatrices_of(tensor, spectrum) if tensor.dimension == 3 else ())
        ],
        "tensor": tensor_data(tensor),
        "catalogue": catalogue_data(tensor, spectrum),
    }


def _field(frame: Frame, name: str) -> dict[str, Any]:
    scale = FieldScale.for_sphere(frame.tensor, name, frame.spectrum)
    return {"shown": scale.painting, "low": scale.low, "high": scale.high}


def sampler_data() -> dict[str, Any]:
    """The figures that the file's sampler shares with the server's."""
    return {"cubeAxes": CUBE_AXES, "stride": STRIDE, "likeSteps": LIKE_STEPS, "fineTolerance": FINE_TOLERANCE}


def _moves(points: Array) -> Array:
    """From each point to the next, in whole ten-thousandths. They compress far better than the points."""
    return np.diff(np.rint(1e4 * points).astype(int), axis=0, prepend=0)


def thinned(points: Array) -> Array:
    """As few of a curve's points as keep the great circles between them close to it."""
    normals = np.cross(points[:-1], points[1:])
    lengths = np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    turns = np.linalg.norm(np.diff(normals / lengths[:, None], axis=0), axis=1)
    # A chord of length L strays κL²/8 from a curve whose curvature is κ.
    budget = np.cumsum(np.sqrt(turns * lengths[:-1] / (8 * _STRAY)) + lengths[:-1])
    return points[np.concatenate([[True], np.diff(np.floor(budget), prepend=0) > 0, [True]])]


def tensor_data(tensor: Tensor) -> dict[str, Any]:
    """A runner's parameters, but for the choice of options; the default shifts; and M, for the fields."""
    usual = javascript.parameters(tensor, Settings())
    weights, exponents = matrix_terms(transformed(tensor, np.eye(2, 3)) if tensor.dimension == 2 else tensor)
    return {name: usual[name] for name in ("order", "coefficients", "scale")} | {
        "dimension": tensor.dimension,
        "shape": shape_of(tensor),
        "shifts": {way: fixed_shift(tensor, Settings("shifted-hopm", direction=way)) for way in ("max", "min")},
        "weights": weights.ravel(),
        "exponents": exponents.ravel(),
    }


def catalogue_data(tensor: Tensor, spectrum: Spectrum) -> dict[str, Any]:
    """What ends are matched to. A family's samples need only be good to well within a reach."""
    catalogue, pairs = Catalogue(tensor, spectrum), len(spectrum.pairs)
    samples = np.pad(catalogue.samples, ((0, 0), (0, 3 - tensor.dimension)))
    return {
        "targets": [dict(zip(TARGET.names or (), row, strict=True)) for row in catalogue.targets.tolist()],
        "samples": np.concatenate([samples[:pairs], samples[pairs:].round(7)]).ravel(),
        "kinds": [pair.kind for pair in spectrum.pairs],
    }
