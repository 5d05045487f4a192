"""What the Plotly figures share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.kit.shapes import outline
from explorer.link.wire import Packed
from explorer.style.palette import INK
from explorer.style.themes import FONT, Theme
from solvers import Kind
from solvers.analysis.sampling import Camera
from solvers.basics.storage import Array

# Plotly's own markers in space have no triangles.
_GLYPHS = {Kind.MAXIMUM: "▲", Kind.MINIMUM: "▼", Kind.SADDLE: "◆", Kind.DEGENERATE: "●"}
# The tangent of half of Plotly's vertical field of view, less a margin.
_HALF_VIEW = 0.94 * np.tan(np.pi / 8)


def xyz(points: Array | Sequence[Array]) -> dict[str, Array]:
    return dict(zip("xyz", np.moveaxis(np.asarray(points, np.float32), -1, 0), strict=True))


def line(points: Array | Sequence[Array], colour: str, width: float, name: str | None = None) -> Any:
    look = {"color": colour, "width": width}
    return go.Scatter3d(**xyz(points), mode="lines", line=look, name=name, hoverinfo="skip")


def glyphs(
    points: Array, shapes: Sequence[str], colours: Sequence[str], sizes: Array, names: list[str]
) -> list[Any]:
    """Cased markers of eigenvectors, which show their `names` on pointing."""
    kinds, dotted = zip(*map(outline, shapes), strict=True)

    def layer(texts: list[str], colour: Any, scale: float, **hover: Any) -> Any:
        font = {"color": colour, "size": (scale * sizes).tolist()}
        return go.Scatter3d(
            **xyz(points), mode="text", text=texts, textposition="middle center", textfont=font, **hover
        )

    texts = [_GLYPHS[kind] for kind in kinds]
    layers = [
        layer(texts, INK, 1.35, hoverinfo="skip"),
        layer(texts, list(colours), 1, hovertext=names, hoverinfo="text"),
    ]
    return layers + [layer(["●" * each for each in dotted], "white", 0.4, hoverinfo="skip")] * any(dotted)


def scene_figure(traces: list[Any], theme: Theme, camera: Camera, whole: Array) -> Packed:
    """A figure with no axes, seen from the side of `camera`, from as near as shows all the points `whole`."""
    camera = Camera(camera.longitude, float(np.clip(camera.latitude, -89, 89)))
    reach = 2 * float(np.abs(whole).max())
    # Plotly's camera measures in widths of the scene's cube.
    seen = whole @ camera.axes.T / (2 * reach)
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    across, up, depth = (seen - middle).T
    distance = (np.abs(up) / _HALF_VIEW + depth).max()
    aspect = float((np.abs(across) / (distance - depth)).max() / _HALF_VIEW)
    centre = middle @ camera.axes
    places = {"eye": centre + distance * camera.axes[2], "center": centre}
    view = {name: dict(zip("xyz", place.tolist(), strict=True)) for name, place in places.items()}
    axis = {"visible": False, "range": [-reach, reach], "showspikes": False}
    layout = go.Layout(
        template={},
        scene={"xaxis": axis, "yaxis": axis, "zaxis": axis, "aspectmode": "cube", "camera": view},
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        paper_bgcolor=theme.card,
        font={"family": FONT, "color": theme.text, "size": theme.type_size + 1},
        showlegend=False,
        meta={"aspect": aspect},
    )
    return Packed.of(go.Figure(traces, layout).to_json().encode())
