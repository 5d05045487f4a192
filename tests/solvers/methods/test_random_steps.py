"""Random step functions reach the same next point compiled, on NumPy and in JavaScript.

The truth is the same Python source on plain arrays, with nothing from `solvers`.
"""

import random
import re
from collections import Counter

import numpy as np
import pytest

import solvers
from solvers.methods.loop import iterate
from solvers.methods.settings import Settings
from solvers.methods.sphere import normalize, random_points
from tests.solvers.kernels.node import evaluate, runner
from tests.solvers.methods.plain import Plain

pytestmark = pytest.mark.filterwarnings("error")

# S is a number, V a vector, B a matrix and C a condition. Divisors and solved matrices keep clear of zero.
LEAVES = {
    "S": ["at.value", "at.order", "0.7", "-2"],
    "V": ["at.point", "at.image", "at.residual"],
    "B": ["at.matrix", "at.hessian", "at.jacobian", "at.identity"],
    "C": ["at.value > 0", "at.value <= at.norm(at.residual)"],
}
FORMS = {
    "S": "S + S, S - S, S * S, S / (1 + abs(S)), -S, +S, S ** 2, S ** 3, (1 + abs(S)) ** -1.5, V @ V, "
    "at.norm(V), at.sqrt(abs(S)), at.least_eigenvalue(B), at.where(C,S,S), C * 1.5",
    "V": "V + V, V - V, S * V, V * S, V / (1 + abs(S)), -V, +V, V.T, V.copy(), B @ V, V @ B, sum([V]), C * V, "
    "at.solve(B + 9 * at.identity,V), at.tangent_solve(B - 9 * at.identity,V), at.contract(V,V), "
    "at.where(C,V,V), at.where(at.order > 3,V,V)",
    "B": "B + B, B - B, S * B, B * S, B / (1 + abs(S)), -B, B @ B, B.T, B.copy(), at.outer(V,V), "
    "at.where(C,B,B), at.solve(B + 9 * at.identity,B), at.tangent_solve(B + 9 * at.identity,B)",
    "C": "at.value < S, at.value > S, S <= at.norm(V) - 0.1, S >= at.value + 0.1, C & C, C | C, C ^ C, ~C, "
    "C == C, C != C, C * C, (at.order > 3) & C, (at.order > 4) | C, C ^ True, at.where(C,C,C)",
}
UPDATES = [
    *["s += S", "s -= S", "s *= S", "s /= 1 + abs(S)", "s **= 2", "c &= C", "c |= C", "c ^= C"],
    *["v += V", "v -= V", "v *= S", "v /= 1 + abs(S)", "v @= B"],
    *["b += B", "b -= B", "b *= S", "b /= 1 + abs(S)", "b @= B"],
    *["s = S", "c = C", "v = V", "b = B", "v1 = v0", "b1 = b0", "b1 = b0.T", "v = at.point", "b = at.hessian"],
]
ALL_FORMS = [form for forms in FORMS.values() for form in forms.split(", ")]
LETTERS = {"point": "x", "image": "v", "residual": "g", "value": "mu", "order": "m", "contract": "T"}
LETTERS |= {"matrix": "M", "hessian": "H", "jacobian": "A", "identity": "I"}


def random_source(generator, used):
    """Two variables of each kind, some updates, and a result that depends on them all and on `at`."""

    def least_used(forms):
        form = min(generator.sample(forms, 4), key=used.__getitem__)
        used[form] += 1
        return form

    def filled(form, depth):
        return re.sub(r"\b[SVBC]\b", lambda match: f"({expression(match[0], depth)})", form)

    def expression(kind, depth):
        if depth and generator.random() < 0.8:
            return filled(least_used(FORMS[kind].split(", ")), depth - 1)
        return generator.choice([*LEAVES[kind], f"{kind.lower()}0", f"{kind.lower()}1"])

    lines = [f"{kind.lower()}{i} = {generator.choice(LEAVES[kind])}" for kind in "SVBC" for i in range(2)]
    for _ in range(7):
        update = re.sub(r"^[svbc]\b", lambda match: match[0] + generator.choice("01"), least_used(UPDATES))
        lines.append(filled(update, generator.choice([1, 1, 2])))
    lines.append("own = at.where(c0, s0, 1) * v0 + at.where(c1, 2, s1) * at.point + b0 @ v1 + b1 @ at.image")
    lines.append("return own + (at.hessian + at.matrix + at.jacobian + at.identity) @ at.residual")
    return "def step(at):\n" + "".join(f"    {line}\n" for line in lines)


class PlainModel:
    """The names of `at`, each computed afresh from the full array."""

    solve, outer, norm, sqrt = map(staticmethod, (np.linalg.solve, np.outer, np.linalg.norm, np.sqrt))
    where = staticmethod(lambda *choice: np.where(*choice)[()])
    least_eigenvalue = staticmethod(lambda matrix: np.linalg.eigvalsh(matrix + matrix.T)[0] / 2)

    def __init__(self, array, point):
        self.array, self.x = array, point

    def __getattr__(self, name):
        return getattr(Plain(self.array.copy(), self.x.copy()), LETTERS.get(name, name))


def check_random_steps(seed, count):
    generator, used, scripts, truths = random.Random(seed), Counter(), [], []
    for number in range(count):
        source, scope = random_source(generator, used), {}
        exec(source, scope)  # noqa: S102
        order, dimension = generator.choice([2, 3, 4, 5]), 4 if number % 4 == 3 else 3
        array = solvers.random_tensor(order, dimension, seed=number).to_array()
        array *= generator.choice([0.3, 1.7]) / np.linalg.norm(array)
        tensor, starts = solvers.Tensor.from_array(array), random_points(6, dimension, number)
        step, settings = scope["step"], Settings(scope["step"], max_steps=1)
        truth = normalize([step(PlainModel(array, start)) for start in starts])
        on_numpy = [iterate(tensor, start, settings)[0][-1] for start in starts]
        np.testing.assert_allclose(on_numpy, truth, atol=1e-9, err_msg=source)
        # A repeated least eigenvalue is good to eight digits.
        compiled = solvers.solve_many(tensor, starts, step, max_steps=1).vectors
        np.testing.assert_allclose(compiled, truth, atol=1e-6, err_msg=source)
        if dimension == 3:
            scripts.append(f"{runner(tensor, settings)}.run({starts.ravel().tolist()}).vectors")
            truths.append((truth, source))
    for found, (truth, source) in zip(evaluate(f"[{', '.join(scripts)}]"), truths, strict=True):
        np.testing.assert_allclose(np.reshape(found, (-1, 3)), truth, atol=1e-6, err_msg=source)
    return used


def test_random_steps_agree_compiled_on_numpy_and_in_javascript():
    used = check_random_steps(seed=0, count=24)
    assert set(+used) == {*ALL_FORMS, *UPDATES}
