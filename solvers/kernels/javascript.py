"""A method as plain JavaScript for n = 2 or 3, from the same trace as its kernel. `driver.js` runs it.

The driver's points have three coordinates. For n = 2 the third is 0, and stays so.
"""

import json
from importlib.resources import files
from typing import Any

from solvers.basics.errors import InputError
from solvers.basics.limits import check_shape
from solvers.basics.storage import entries
from solvers.kernels.compiler.scalars import Scalar, Script
from solvers.kernels.lowering import lower
from solvers.kernels.runs import orientation
from solvers.kernels.space2 import Space2
from solvers.kernels.space3 import Space3, coefficient_layout
from solvers.methods import stopping
from solvers.methods.damped_ncm import DAMPING_GROWTH, FIRST_DAMPING
from solvers.methods.flow import FLOW
from solvers.methods.program import Program
from solvers.methods.recipes import measurement, recipe
from solvers.methods.registry import check_settings, method_of, step_limit
from solvers.methods.settings import Settings
from solvers.methods.symbols import Untraceable
from solvers.tensors.tensor import Tensor, scale

# A start's numbers, side by side as in driver.js: x, the damping, and then a program's results.
_DAMPING, _RESULTS, _STRIDE = 3, 4, 16
_SPACES: dict[int, type[Space2 | Space3]] = {2: Space2, 3: Space3}


def driver() -> str:
    """A classic script that defines `createRunner(program, parameters)`, and nothing else."""
    return files("solvers.kernels").joinpath("driver.js").read_text(encoding="utf-8")


def program(order: int, settings: Settings, *, dimension: int = 3, flow: bool = False) -> str:
    """A JavaScript expression for the method, on any tensor of this shape. `flow` is as for `Runner`.

    It depends on no setting but the method, and holds none of a formula's text.
    """
    check_settings(settings)
    order, dimension = check_shape(order, _checked(dimension))
    try:
        step = recipe(FLOW if flow else method_of(settings), order)
    except Untraceable as reason:
        raise InputError(
            f"This step cannot run in a page, because it {reason}. Write it as a formula."
        ) from None
    rules = {
        "order": order,
        "isPower": step.is_power,
        "isTrial": step.is_trial,
        "mayFlip": step.may_flip,
        "mayCycle": step.may_cycle,
        "lengths": step.lengths,
        "roundingResidual": stopping.rounding_residual(order),
        "longestCycle": stopping.LONGEST_CYCLE,
        "cycleCloseness": stopping.CYCLE_CLOSENESS,
        "firstDamping": FIRST_DAMPING,
        "dampingGrowth": DAMPING_GROWTH,
    }
    propose, measure = _function(step.program, dimension), _function(measurement(order), dimension)
    return f"({{rules: {json.dumps(rules)},\npropose: {propose},\nmeasure: {measure}}})"


def parameters(tensor: Tensor, settings: Settings) -> dict[str, Any]:
    """What a program needs for one tensor and one choice of options, ready for JSON."""
    check_settings(settings)
    ranks, weights = _layout(tensor.order, _checked(tensor.dimension))
    sign, shift = orientation(tensor, settings)
    return {
        "order": tensor.order,
        "coefficients": (entries(tensor)[ranks] / (sign * scale(tensor)) * weights).tolist(),
        "sign": sign,
        "scale": scale(tensor),
        "shift": shift,
        "tolerance": max(float(settings.tolerance), stopping.SHORTEST_STEP),
        "acceptedResidual": stopping.accepted_residual(tensor.order, float(settings.tolerance)),
        "limit": step_limit(settings),
    }


def _checked(dimension: int) -> int:
    if dimension not in _SPACES:
        raise InputError(f"A page can iterate only in dimension 3 or 2, and this tensor has {dimension}.")
    return dimension


def _layout(order: int, dimension: int) -> tuple[Any, Any]:
    """The rank and the weight of each of a program's coefficients."""
    return coefficient_layout(order) if dimension == 3 else (list(range(order + 1)), 1)


def _function(traced: Program, dimension: int) -> str:
    """A loop over starts. Its turns are independent, so the processor overlaps them."""
    script, count = Script(), len(_layout(traced.order, dimension)[0])
    names = [f"c{position}" for position in range(count)]
    space = _SPACES[dimension](script, traced.order, [Scalar(script, name) for name in names])
    inputs = {
        "point": [script.value(f"s[k + {axis}]") for axis in range(dimension)],
        "damping": script.value(f"s[k + {_DAMPING}]"),
        "shift": script.value("shift"),
        "unit": script.value("unit"),
    }
    numbers = []
    for result in lower(traced, space, inputs):
        numbers += [*result, script.lanes(0)][:3] if isinstance(result, list) else [result]
    body = script.text({f"s[k + {_RESULTS + place}]": number for place, number in enumerate(numbers)})
    head = "const " + ", ".join(f"{name} = c[{position}]" for position, name in enumerate(names))
    return f"(c, shift, unit, s, end) => {{\n{head};\nfor (let k = 0; k < end; k += {_STRIDE}) {{\n{body}\n}}}}"
