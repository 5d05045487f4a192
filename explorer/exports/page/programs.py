"""The methods that a file carries, as JavaScript."""

import json
from collections.abc import Sequence
from functools import partial
from typing import Any

from explorer.style.methods import VARIANTS
from explorer.style.words import METHOD_NAMES
from solvers import Tensor
from solvers.analysis.basins import sign_blind
from solvers.analysis.basins.filling import is_smooth
from solvers.kernels import javascript
from solvers.methods.formula import Formula
from solvers.methods.registry import METHODS, method_of
from solvers.methods.settings import Settings


def shape_of(tensor: Tensor) -> str:
    return f"m{tensor.order}n{tensor.dimension}"


def _settings(formulas: Sequence[str]) -> dict[str, Settings]:
    """A formula goes by its place in the list, so that none of its text enters a script."""
    own = {f"own{place}": Settings(Formula(text)) for place, text in enumerate(formulas)}
    return {name: Settings(name) for name in METHODS} | own


def programs_script(tensor: Tensor, formulas: Sequence[str]) -> str:
    """Defines `createRunner`, and `programs[shape][name]` for tensors of this one's shape."""
    write = partial(javascript.program, tensor.order, dimension=tensor.dimension)
    programs = {name: write(each) for name, each in _settings(formulas).items()}
    programs["flow"] = write(Settings("shifted-hopm"), flow=True)
    table = ",".join(f"{json.dumps(name)}: {text}" for name, text in programs.items())
    return f"{javascript.driver()}\n(globalThis.programs ??= {{}})['{shape_of(tensor)}'] = {{{table}}};"


def methods_data(tensor: Tensor, formulas: Sequence[str]) -> dict[str, Any]:
    """What the labelling must know of each method, on tensors of this shape."""
    return {
        name: {
            "title": (method := method_of(settings)).title,
            "variant": METHOD_NAMES[name] if name in VARIANTS else "",
            "isPower": method.is_power,
            "monotone": method.monotone,
            "directed": method.directed,
            "takesShift": method.takes == "shift",
            "limit": method.max_steps,
            "smooth": is_smooth(settings),
            "signBlind": sign_blind(tensor, settings),
        }
        for name, settings in _settings(formulas).items()
    }
