"""Each number and claim of the first look, computed from its stop's own state."""

import numpy as np
import pytest

from explorer.lessons import built_in
from solvers.analysis.sampling import tangent_patch
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import distance_up_to_sign, normalize
from solvers.tensors.presets import hidden_cause_samples
from tests.explorer.lessons.stops import STARTS, Page, check_stop, gap, value_at

STOPS = {stop.title: stop for stop in built_in("first-look").stops}
CHECKS = {}


def stop(title):
    return lambda check: CHECKS.setdefault(title, check)


@pytest.mark.parametrize("title", STOPS)
def test_a_stop_says_what_its_own_state_shows(title):
    check_stop(STOPS[title], CHECKS[title])
    page = Page(STOPS[title])
    assert page.tensor.dimension == 2 or page.in_sight(page.start) == (title != "A landscape")
    for phrase in STOPS[title].phrases.values():
        if phrase.pair and page.tensor.dimension == 3:
            assert page.in_sight(phrase.pair), phrase.words
        assert "shift" not in phrase.settings or phrase.words == phrase.settings["shift"]


def test_each_stop_is_short_and_calm():
    assert list(STOPS) == list(CHECKS)
    for page in map(Page, STOPS.values()):
        assert len(page.text.split()) < 135
        assert len(page.state.shown) <= 2
        assert set(page.state.panels) <= {"table"}


def arrow(tensor, points):
    return LocalModel(tensor, np.asarray(points)).image


@stop("Two arrows")
def two_arrows(page):
    matrix = page.tensor.to_array()
    page.says("the rows ({:g}, {:g}) and ({:g}, {:g})".format(*matrix.flat))
    (least, most), vectors = np.linalg.eigh(matrix)
    low, high = (page.named(words) for words in ("the other", "one marker"))
    assert [
        gap(pair.vector, vector) for pair, vector in zip((low, high), vectors.T, strict=True)
    ] == pytest.approx([0, 0], abs=1e-9)
    assert (low.kind, high.kind) == ("minimum", "maximum")
    page.says(f"highest at one, where λ = {most:g}", f"lowest at the other, where λ = {least:g}.")
    pressed = [page.after(start=each.settings["start"]) for each in page.stop.phrases.values() if each.settings]
    assert [each.nearest(each.start) for each in pressed] == [high, low]
    start = normalize(np.array(page.start))
    assert gap(start, normalize(matrix @ start)) > 0.3


@stop("A tensor’s arrow")
def tensor_arrow(page):
    circle = normalize(STARTS[:, :2])
    assert arrow(page.tensor, circle) == pytest.approx(circle**3)
    assert value_at(page.tensor, circle) == pytest.approx((circle * circle**3).sum(axis=1))
    assert all(value_at(page.tensor, pair.vector) == pytest.approx(pair.value) for pair in page.pairs)
    assert page.kinds == {"maximum": 2, "minimum": 2}
    page.says(
        f"The matrix had {len(Page(STOPS['Two arrows']).pairs)} eigenvectors", f"It has {len(page.pairs)},"
    )


@stop("A landscape")
def landscape(page):
    assert value_at(page.tensor, STARTS) == pytest.approx((STARTS**4).sum(axis=1))
    assert arrow(page.tensor, STARTS) == pytest.approx(STARTS**3)
    assert np.all(value_at(page.tensor, normalize(STARTS + 1e-3 * STARTS**3)) > value_at(page.tensor, STARTS))
    kinds = [page.named(words).kind for words in ("a peak", "a pit", "a saddle")]
    assert kinds == ["maximum", "minimum", "saddle"]
    page.says("A symmetric 3 × 3 matrix has 3 eigenvectors", f"It has {len(page.pairs)}:")
    page.says("{maximum} peaks, {saddle} saddles and {minimum} pits".format(**page.kinds))


@stop("One run")
def one_run(page):
    points = page.run("hopm").points
    assert points[1:] == pytest.approx(normalize(points[:-1] ** 3))
    assert np.diff(value_at(page.tensor, points)).min() > -1e-14
    assert (page.named("a pit").kind, gap(points[0], page.named("a pit").vector) < 0.15) == ("minimum", True)
    assert page.ends_at("hopm", page.named("a peak"))
    page.says("to length 1")
    axes = np.array([page.label(page.nearest(axis)) for axis in np.eye(3)])
    assert np.array_equal(page.labels("hopm", STARTS), axes[abs(STARTS).argmax(axis=1)])


@stop("All the starts")
def all_starts(page):
    assert (page.state.swarm, page.state.step) == (True, 0)
    peaks = [page.named(name) for name in "xyz"]
    assert np.array([peak.vector for peak in peaks]) == pytest.approx(np.eye(3))
    assert page.reached("hopm") == peaks
    for pair in page.pairs:
        meeting = set(page.labels("hopm", tangent_patch(pair.vector, 1e-3, 12))) & set(map(page.label, peaks))
        assert len(meeting) == {"maximum": 1, "saddle": 2, "minimum": 3}[pair.kind]


@stop("Shorter steps")
def shorter_steps(page):
    hopping = page.run("hopm")
    assert (hopping.outcome, page.survey("hopm").failed) == ("cycle", pytest.approx(1))
    here, there = hopping.points[-2:]
    peak = page.nearest(here + there)
    assert (peak.kind, (here - peak.vector) @ (there - peak.vector) < 0) == ("maximum", True)
    cured = page.after(shift=0.5)
    first, second = cured.run("hopm").points[:2]
    assert second == pytest.approx(normalize(arrow(page.tensor, first) + 0.5 * first))
    assert cured.ends_at("hopm", peak)
    assert peak is page.named("a peak") is page.named("that peak")
    assert cured.survey("hopm").failed == pytest.approx(0, abs=1e-12)
    quick, slow = (page.after(shift=shift).run("hopm") for shift in (0.5, page.stop.control.span[1]))
    assert quick.outcome == slow.outcome == "converged"
    assert quick.steps < slow.steps
    page.says("By 0.5 the run", f"takes {quick.steps} steps with 0.5, and {slow.steps} with 2.")


@stop("What climbing misses")
def misses(page):
    assert [pair.kind for pair in page.reached("hopm")] == ["maximum"] * page.kinds["maximum"]
    assert [pair.kind for pair in page.after(shift=-3).reached("hopm")] == ["minimum"] * page.kinds["minimum"]
    page.says(f"has {len(page.pairs)} eigenvectors")
    page.says(
        *(text.format(**page.kinds) for text in ("{maximum} basins", "{minimum} pits", "{saddle} saddles"))
    )
    saddle, peak, (x, y, z) = page.named("one of them"), page.named("a peak"), page.start
    assert (saddle.kind, gap(normalize(np.array(page.start)), saddle.vector) > 0.3) == ("saddle", True)
    assert page.ends_at("hopm", peak)

    def lingering(y):
        return np.sum(distance_up_to_sign(page.run("hopm", (x, y, z)).points, saddle.vector) < 0.1)

    # Better aim, by halving the way to a start in the next basin.
    inside, outside = y, y + 0.01
    for _ in range(16):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if page.ends_at("hopm", peak, (x, middle, z)) else (inside, middle)
    assert 5 <= lingering(y) < lingering(inside) - 5
    assert page.nearest(page.run("hopm", (x, outside, z)).vector).kind == "maximum"


@stop("Newton’s method reaches it")
def newton(page):
    saddle = page.named("our saddle")
    assert saddle is Page(STOPS["What climbing misses"]).named("one of them")
    assert [page.ends_at(globe, saddle) for globe in ("hopm", "oncm")] == [False, True]
    page.says(f"All {len(page.reached('oncm'))} eigenvectors", f"saddle in {page.run('oncm').steps} steps")
    assert len(page.reached("oncm")) == len(page.pairs)
    nearby = normalize(STARTS + 0.01 * np.roll(STARTS, 1, axis=0))
    power, tangled = (
        np.mean(page.labels(globe, STARTS) != page.labels(globe, nearby)) for globe in ("hopm", "oncm")
    )
    assert tangled > 10 * power


@stop("Why a saddle matters")
def hidden_causes(page):
    causes, samples = hidden_cause_samples()
    scales, axes = np.linalg.eigh(samples.T @ samples / len(samples))
    whitened = samples @ axes / np.sqrt(scales) @ axes.T
    assert page.tensor.to_array() == pytest.approx(np.einsum("si,sj,sk", *[whitened] * 3) / len(samples))
    page.says(f"{len(samples)} measurements", f"of {causes.shape[1]} hidden causes", "1 / λ²")
    named = [page.named(words) for words in ("One cause", "another", "The third")]
    readings = np.array([whitened @ pair.vector / pair.value for pair in named])
    assert sorted(readings.round(9).tolist()) == sorted(causes.T.tolist())
    assert readings.mean(axis=1) == pytest.approx([1 / pair.value**2 for pair in named])
    assert [pair.kind for pair in named] == ["maximum", "maximum", "saddle"]
    first, second, third = (f"on {share:.0%} of the time" for share in readings.mean(axis=1))
    page.says(f"each is {first}", third)
    assert first == second
    assert named[2] is page.named("the third")
    assert [[pair in page.reached(globe) for pair in named] for globe in ("hopm", "oncm")] == [
        [True, True, False],
        [True, True, True],
    ]
    page.says("only 2 causes", f"There are {len(page.pairs)} eigenvectors")
    two_valued = [pair for pair in page.pairs if len(set((whitened @ pair.vector).round(9) + 0)) == 2]
    assert sorted(map(page.label, two_valued)) == sorted(map(page.label, named))
