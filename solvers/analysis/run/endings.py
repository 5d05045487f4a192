"""How a run ended and why, in plain words."""

import numpy as np

from solvers.analysis.basins.creeping import slides_off
from solvers.analysis.basins.cycles import period
from solvers.analysis.landscape import is_local_minimum
from solvers.basics.storage import Array
from solvers.basics.wording import number, steps_text
from solvers.kernels.iterate import Trace
from solvers.methods import stopping
from solvers.methods.local_model import LocalModel
from solvers.methods.registry import method_of, shift_at
from solvers.methods.settings import Settings
from solvers.methods.sphere import distance_up_to_sign
from solvers.methods.stopping import Outcome
from solvers.spectrum.pairs.classify import take_readings
from solvers.tensors.tensor import Tensor, normalized, scale

# How many of a run's last steps show what it was doing at the step limit.
_TAIL = 12
# Steps shorter than this are a crawl.
_CRAWL = 0.02
# NCM's step is about |μ|/‖g‖ long near the curve μ = 0. A stall with a ratio below this is on that curve.
_ON_ZERO_CURVE = 1e-3
# Newton's steps shrink this slowly only at a degenerate pair, by (k − 1)/k for multiplicity k.
_SLOW_NEWTON, _SLOW_STEPS = 0.4, 6

# Each outcome in a few words. A run is "creeping" if it was stopped on its way to a known pair.
IN_BRIEF = {
    Outcome.CONVERGED: "λ = {value} in {steps}",
    Outcome.STEP_LIMIT: "not settled after {steps}",
    Outcome.SINGULAR: "singular after {steps}",
    Outcome.STALLED: "stalled after {steps}",
    Outcome.CYCLE: "in a cycle after {steps}",
    "creeping": "still creeping after {steps}",
}


def explain(tensor: Tensor, trace: Trace, settings: Settings) -> str:
    """A sentence or two on a run that `solve` made with these settings."""
    at = LocalModel(normalized(tensor), trace.vector)
    match trace.outcome:
        case Outcome.CONVERGED:
            return _converged(tensor, at, trace, settings)
        case Outcome.STALLED:
            return f"Stalled {_when(trace)} " + _stalled(tensor, at, settings)
        case Outcome.SINGULAR:
            return f"Stopped {_when(trace)}: " + _singular(settings)
        case Outcome.CYCLE:
            return _cycle(trace, settings)
    return _unsettled(at, trace, settings)


def _when(trace: Trace) -> str:
    return f"after {steps_text(trace.steps)}" if trace.steps else "at the start"


def _converged(tensor: Tensor, at: LocalModel, trace: Trace, settings: Settings) -> str:
    value = number(0.0 if abs(at.value) < stopping.NEGLIGIBLE else trace.value, 6)
    lengths = distance_up_to_sign(trace.points[1:], trace.points[:-1])
    is_power = method_of(settings).is_power
    saddle = is_power and _is_saddle(at)
    if is_power and slides_off(tensor, settings, trace.vector):
        return (
            f"Stopped {_when(trace)} beside {'a saddle' if saddle else 'an eigenvector'} with λ = {value}, "
            "because its steps fell below the tolerance. It was not settling: left to go on, it slides off."
        )
    if trace.steps <= 1 and not (lengths > settings.tolerance).any():
        return f"The start is already an eigenvector, to within the tolerance, with λ = {value}."
    text = f"Converged {_when(trace)}, to an eigenvector with λ = {value}."
    if saddle:
        text += (
            " It is a saddle, which a power method reaches only from special starts, such as a mirror plane."
        )
    elif not is_power and _shrinks_linearly(lengths[-_SLOW_STEPS:]):
        why = "" if method_of(settings).is_own else ", as they do where H_p is singular or nearly so"
        text += f" The last steps shrank only linearly{why}."
    return text


def _is_saddle(at: LocalModel) -> bool:
    curvatures = np.linalg.eigvalsh(at.projected_hessian)
    clear = np.sqrt(max(float(np.linalg.norm(at.residual)), stopping.NEGLIGIBLE)) * at.tensor.order**2
    return bool(curvatures[0] < -clear and curvatures[-1] > clear)


def _shrinks_linearly(lengths: Array) -> bool:
    if len(lengths) < _SLOW_STEPS or lengths.max() > _CRAWL:
        return False
    return bool(np.median(lengths[1:] / np.maximum(lengths[:-1], stopping.SHORTEST_STEP)) > _SLOW_NEWTON)


def _stalled(tensor: Tensor, at: LocalModel, settings: Settings) -> str:
    residual = float(np.linalg.norm(at.residual))
    size = f"‖g‖ is still {number(residual * scale(tensor))}"
    if settings.method == "damped-ncm":
        if is_local_minimum(tensor, at.point):
            return (
                "in a local minimum of f = ½‖g‖². "
                f"Every small step would raise f, yet {size}, so this is no eigenvector."
            )
        return (
            "where f = ½‖g‖² is so level that no step tried would lower it. "
            f"But {size}, so this is no eigenvector."
        )
    if settings.method == "ncm" and abs(at.value) < max(_ON_ZERO_CURVE, settings.tolerance) * residual:
        return (
            "at a point with μ = 0. There NCM's correction points along x, and normalising undoes it, "
            f"though {size}."
        )
    if settings.method == "shifted-hopm" and abs(shift_at(tensor, at.point, settings)) > scale(tensor):
        return f"because the shift is so large that a step hardly moves x, though {size}. Try a smaller shift."
    return f"because the step fell below the tolerance, though {size}. This is no eigenvector."


def _singular(settings: Settings) -> str:
    if method_of(settings).is_power:
        vector = "T x^(m−1)" if settings.method == "hopm" else "T x^(m−1) + αx"
        return f"{vector} is zero here, so there is nothing to normalise. Move the start a little."
    if method_of(settings).is_own:
        return "the step gives no next point here: a matrix in it is singular, or it is zero or not finite."
    if settings.method == "ncm":
        return (
            "the Jacobian A is singular here, or its step leads to the origin, so there is no next point. "
            "Move the start a little."
        )
    return (
        "the projected Hessian H_p is singular here, so Newton's step does not exist. Move the start a little."
    )


def _remedy(settings: Settings) -> str:
    if not isinstance(settings.method, str):
        return "Try another start, or a shorter step."
    return {
        "hopm": "A shift cures this: try shifted or adaptive HOPM.",
        "shifted-hopm": "The shift is too small to settle it: try a larger one, or the default.",
    }.get(settings.method, "Newton's method is sure to converge only from close by: try another start.")


def _cycle(trace: Trace, settings: Settings) -> str:
    length = period(trace.points[::-1])
    return (
        f"Caught in a cycle {_when(trace)}: it returns to the same point every {length} steps. "
        f"{_remedy(settings)}"
    )


def _unsettled(at: LocalModel, trace: Trace, settings: Settings) -> str:
    limit = f"at the limit of {steps_text(trace.steps)}"
    method = method_of(settings)
    if trace.steps < _TAIL:
        return f"Stopped {limit}, before it could settle. Allow more steps."
    tail = trace.points[-_TAIL:]
    residuals = take_readings(at.tensor, tail).residuals
    lengths = distance_up_to_sign(tail[1:], tail[:-1])
    # A run that swings to and fro covers less ground than its steps add up to.
    onward = distance_up_to_sign(tail[-1], tail[0]) > lengths.sum() / 2
    if method.is_power and onward and lengths.max() < _CRAWL:
        return (
            f"Still creeping {limit}. A power method is this slow where μ is nearly level, "
            "or its shift is large."
        )
    if method.monotone:
        return f"Still moving {limit}. Allow more steps."
    if (np.diff(residuals) < 0).all():
        return f"Still moving {limit}, with ‖g‖ falling. Allow more steps."
    if trace.steps < method.max_steps:
        return f"Not settled {limit}, and ‖g‖ is not falling steadily. Allow more steps, or try another start."
    return f"Still wandering {limit}, with no steady fall in ‖g‖. {_remedy(settings)}"
