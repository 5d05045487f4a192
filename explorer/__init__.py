"""The Eigensphere dashboard and command line. The names listed here are the public interface."""

from importlib import import_module
from typing import Any

from solvers import Tensor

__all__ = ["Explorer", "explore", "plot"]

# These load on first use, so that the commands start without Panel.
_HOMES = {"Explorer": "explorer.page.parts", "plot": "explorer.plotting"}


def explore(tensor: Tensor | None = None) -> Any:
    """The dashboard as a Panel object, for a notebook or an app of your own, opened on `tensor` or on T_ω.

    >>> import explorer, panel, solvers
    >>> page = panel.Column("# My tensor", explorer.explore(solvers.preset("cube")))  # Then page.servable().
    """
    return __getattr__("Explorer")(tensor).__panel__()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'explorer' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
