"""Jaffe, Weiss and Nadler's orthogonal Newton correction method."""

from solvers.basics.storage import Array
from solvers.methods.local_model import LocalModel


def oncm_step(at: LocalModel) -> Array:
    """Newton's step within the tangent plane: x + u, where u = −U H_p⁻¹ Uᵀ g.

    Quadratic near every Newton-stable pair, λ = 0 included. Slow or erratic where H_p is singular.

    (m − 2)(x·w) x + w, with w = adj(H) x, is parallel to this and cheaper. But its rounding error goes as
    1 / det H_p, and not as ‖H_p⁻¹‖, so that many runs never settle at a degenerate pair.
    """
    return at.point - at.tangent_solve(at.hessian, at.residual)
