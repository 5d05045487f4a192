"""Many runs a step at a time, held to each start's own run."""

import numpy as np
import pytest

import solvers
from solvers.analysis.swarm import Stage, positions_after
from solvers.methods.settings import Settings
from solvers.methods.sphere import normalize, random_points


@pytest.mark.parametrize("dimension", [2, 3, 5])
@pytest.mark.parametrize("method", ["adaptive-hopm", "ncm", "oncm"])
def test_each_dot_is_where_its_own_run_is(method, dimension):
    tensor, starts = solvers.random_tensor(4, dimension, seed=3), random_points(60, dimension, 1)
    traces = [solvers.solve(tensor, start, method) for start in starts]
    for k in (0, 1, 3, 10, 10_000):
        points, stages = positions_after(tensor, starts, Settings(method), k)
        for trace, point, stage in zip(traces, points, stages, strict=True):
            if trace.outcome == "converged":
                assert point == pytest.approx(trace.points[min(k, trace.steps)], abs=1e-9)
                assert (stage == Stage.ARRIVED) == (k > 0 and np.linalg.norm(point - trace.vector) < 0.004)
    assert sum(trace.outcome == "converged" for trace in traces) > 50


def test_plain_hopms_dots_hop_on_after_their_runs_have_been_stopped():
    tensor, starts = solvers.preset("kofidis-regalia"), random_points(20, 3, 2)
    assert max(solvers.solve(tensor, start, "hopm").steps for start in starts) < 900
    (before, _), (after, stages) = (positions_after(tensor, starts, Settings("hopm"), k) for k in (900, 901))
    images = np.einsum("ijkl,pj,pk,pl->pi", tensor.to_array(), before, before, before)
    np.testing.assert_allclose(after, normalize(images), atol=1e-9)
    assert np.linalg.norm(after - before, axis=1).min() > 0.1
    assert set(stages) == {Stage.CYCLING}
