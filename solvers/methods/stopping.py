"""How a run ends, and the thresholds that decide it. Residuals are those of T / ‖T‖."""

from enum import StrEnum
from sys import float_info

# Renormalising a point can move it this far, so no shorter step can be told from none.
SHORTEST_STEP = 4 * float_info.epsilon
# A next point shorter than this before normalising is all rounding error. So is x within a Newton step
# longer than its reciprocal, which is how a singular matrix shows itself in floating point.
NEGLIGIBLE = 1e-14
# Every this many steps a point is remembered, so cycles up to this long are noticed.
LONGEST_CYCLE = 16
# A return is a cycle only when it is this much closer than a step is long. An oscillation that dies
# away slowly also comes back to within the tolerance, but by then its steps are short too.
CYCLE_CLOSENESS = 1e-5


class Outcome(StrEnum):
    """How a run ended. Each member equals its string, and its `advice` is a sentence on what to do.

    It is "converged", "step-limit", "singular", "stalled" or "cycle".

    >>> import solvers
    >>> trace = solvers.solve(solvers.preset("cube"), [4, 0, 3], "hopm", max_steps=1)
    >>> trace.outcome == solvers.Outcome.STEP_LIMIT == "step-limit"
    True
    """

    CONVERGED = "converged"
    STEP_LIMIT = "step-limit"
    SINGULAR = "singular"
    STALLED = "stalled"
    CYCLE = "cycle"

    @property
    def advice(self) -> str:
        """What it means, and what to try."""
        return _ADVICE[self]


_ADVICE = {
    Outcome.CONVERGED: "The run ended at an eigenvector.",
    Outcome.STEP_LIMIT: "The run had not settled at the step limit. Allow more steps, or try another start.",
    Outcome.SINGULAR: "The step's matrix is singular here, so there is no next point. Move the start a little.",
    Outcome.STALLED: "The run stopped moving at a point that is no eigenvector. Try another start or method.",
    Outcome.CYCLE: "The run keeps returning to the same points. Try another start, or adaptive HOPM.",
}


def accepted_residual(order: int, tolerance: float) -> float:
    """The largest ‖g‖ at which a run that has stopped moving has converged."""
    return max(100 * order * tolerance, 1e-12)


def rounding_residual(order: int) -> float:
    """The ‖g‖ that rounding alone can give an exact eigenvector: each of m factors is off by about ε."""
    return 4 * order * float_info.epsilon
