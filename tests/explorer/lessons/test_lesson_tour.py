"""Each number and claim of the tour, computed from its stop's own state."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

from explorer.lessons import built_in, read_lesson
from explorer.scene.pipeline import FINE_SIZE
from explorer.style import words
from solvers import InputError, Tensor, eigenpairs, separatrices, with_eigenvectors
from solvers.analysis.basins import FAILED, find_cycles
from solvers.analysis.inspection import local_facts, nudged
from solvers.analysis.landscape import field, spurious_minima
from solvers.analysis.run.step_geometry import step_geometry
from solvers.analysis.sampling import cube_map, tangent_patch
from solvers.basics.storage import entries
from solvers.methods.local_model import LocalModel
from solvers.methods.registry import shift_at
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points
from tests.explorer.lessons.stops import STARTS, Page, check_stop, gap, value_at

CHECKS = {}


def stop(title):
    return lambda check: CHECKS.setdefault(title, check)


@pytest.mark.parametrize("stop", built_in().stops, ids=lambda stop: stop.title)
def test_a_stop_says_what_its_own_state_shows(stop):
    check_stop(stop, CHECKS[stop.title])
    assert Page(stop).in_sight(Page(stop).start)
    for phrase in stop.phrases.values():
        assert all(phrase.words.endswith(f"= {text}") for text in phrase.settings.values())


def test_every_stop_has_a_formula():
    assert [each.title for each in built_in().stops] == list(CHECKS)
    for each in built_in().stops:
        assert any(is_formula for is_formula, _ in each.blocks)


@stop("A matrix as a landscape")
def matrix(page):
    array = page.tensor.to_array()
    assert np.array_equal(array, np.diag(np.diag(array)))
    page.says("T = diag({:g}, {:g}, {:g})".format(*np.diag(array)))
    assert page.kinds == {"maximum": 1, "minimum": 1, "saddle": 1}
    assert all(page.in_sight(pair.vector) for pair in page.pairs)
    assert all(page.named(f"a {kind}").kind == kind for kind in page.kinds)
    page.says("Here that is {:g}, {:g} and {:g}.".format(*(p.vector @ array @ p.vector for p in page.pairs)))
    assert [pair.value for pair in page.pairs] == pytest.approx(np.linalg.eigvalsh(array)[::-1])
    assert [pair.vector @ pair.vector for pair in page.pairs] == pytest.approx([1, 1, 1])
    page.says("xᵀx = 1")


@stop("From matrices to tensors")
def tensors(page):
    page.says(f"2 for a matrix, {page.tensor.order} here")
    for pair in page.pairs:
        image = np.einsum("ijkl,j,k,l", page.tensor.to_array(), *[pair.vector] * 3)
        assert image == pytest.approx(pair.value * pair.vector)
    assert page.state.tab == "relief"
    page.says(f"count its {2 * page.kinds['maximum']} peaks")
    dimension = page.tensor.dimension
    page.says(f"A {dimension} × {dimension} matrix has {dimension} perpendicular")
    page.says(
        "It has {}: {maximum} maxima, {saddle} saddles and {minimum} minima".format(
            len(page.pairs), **page.kinds
        )
    )
    assert any(abs(a.vector @ b.vector) > 0.1 for a, b in combinations(page.pairs, 2))


@stop("The power method fails")
def plain_power_method(page):
    assert page.state.hopm == "hopm"
    points = page.run("hopm").points
    assert points[1] == pytest.approx(normalize(LocalModel(page.tensor, points[0]).image))
    assert page.survey("hopm").failed == pytest.approx(1)
    page.says(f"has {len(page.pairs)} eigenpairs, and HOPM finds none", "every start fails")
    assert page.run("hopm").outcome == "cycle"
    period = next(back for back in range(1, 17) if gap(points[-1], points[-1 - back]) < 1e-8)
    page.says(f"hopping between {period} points")
    between = page.nearest(points[-1] + points[-2])
    assert (between.kind, between) == ("maximum", page.named("the maximum"))
    assert (points[-1] - between.vector) @ (points[-2] - between.vector) < 0
    assert page.in_sight(points)
    cycles = find_cycles(page.tensor, page.state.settings["hopm"])
    assert [len(cycle.points) for cycle in cycles] == [period] * len(cycles)
    page.says(f"a shade for each of the {len(cycles)} ways to fail")


@stop("A shift cures it")
def shift(page):
    assert page.start == Page(built_in().stop(page_number(page) - 1)).start
    run, adaptive = page.run("hopm"), page.after(hopm="adaptive-hopm")
    huge = page.after(shift=10).run("hopm")
    assert {run.outcome, adaptive.run("hopm").outcome, huge.outcome} == {"converged"}
    assert np.diff(value_at(page.tensor, run.points)).min() > -1e-14
    assert page.ends_at("hopm", page.named("a maximum"))
    assert page.in_sight(run.points)
    page.says(f"to a maximum, in {run.steps} steps", f"The run takes {adaptive.run('hopm').steps} steps")
    page.says(f"With α = 10, this run takes {huge.steps} steps")
    shifts = [shift_at(page.tensor, run.points[0], each.state.settings["hopm"]) for each in (adaptive, page)]
    assert shifts[0] < shifts[1] < 10


def page_number(page):
    return built_in().stops.index(page.stop) + 1


@stop("Saddles are out of reach")
def saddles(page):
    assert [pair.kind for pair in page.reached("hopm")] == ["maximum"] * page.kinds["maximum"]
    assert [pair.kind for pair in page.after(direction="min").reached("hopm")] == ["minimum"] * page.kinds[
        "minimum"
    ]
    page.says(
        *(
            text.format(**page.kinds)
            for text in ("the {maximum} maxima", "the {minimum} minima", "{saddle} saddles")
        )
    )
    saddle = page.inspected
    assert saddle is page.named("one")
    assert saddle.kind == "saddle"
    assert page.in_sight(saddle.vector)
    page.says(
        "{} and {}".format(*(words.number(each, 3) for each in local_facts(page.tensor, saddle).curvatures))
    )
    for radius in (0.1, 1e-4):
        around = set(page.labels("hopm", tangent_patch(saddle.vector, radius, 30)))
        assert [page.pairs[label].kind for label in around] == ["maximum"] * 2
    for start in (page.start, *(nudged(page.tensor, saddle, 0.04, seed) for seed in range(1, 9))):
        assert [page.ends_at(globe, saddle, start) for globe in ("hopm", "ncm", "oncm")] == [False, True, True]


@stop("One step of Newton’s method")
def newton_step(page):
    assert (page.state.tab, page.state.method, page.state.step) == ("step", "ncm", 0)
    run = page.run("ncm")
    at = LocalModel(page.tensor, run.points[0])
    assert run.points[1] == pytest.approx(normalize(at.point - np.linalg.solve(at.jacobian, at.residual)))
    page.says("solves g = 0")
    steps = [step_geometry(page.tensor, x, page.state.settings["hopm"], run.vector) for x in run.points[:4]]
    misses = [np.linalg.norm(step.ncm - step.exact) / np.linalg.norm(step.exact) for step in steps]
    page.says(f"After {next(count for count, miss in enumerate(misses) if miss < 0.05)} of them")
    earlier = Page(built_in().stop(page_number(page) - 1))
    assert earlier.tensor == page.tensor
    assert page.ends_at("ncm", earlier.inspected)
    assert earlier.inspected is page.named("the saddle")


@stop("Quadratic convergence")
def quadratic(page):
    newton, power = page.residuals("ncm")[:5], page.residuals("hopm")
    shown = [f"{each:.1g}" if each > 1e-3 else words.number(each, 1) for each in newton]
    page.says(",  ".join(shown).replace("0.0003", "3×10⁻⁴"))
    assert np.log(newton[2:]) / np.log(newton[1:-1]) == pytest.approx(2, abs=0.1)
    factors = power[-20:] / power[-21:-1]
    assert factors == pytest.approx(factors[0], rel=0.02)
    page.says(f"It needs {page.run('hopm').steps} steps, where NCM needs {page.run('ncm').steps}.")
    assert all(page.returning("ncm", pair, 0.03) == 1 for pair in page.pairs)
    page.says(f"NCM reaches all {len(page.reached('ncm'))} eigenpairs")
    assert len(page.reached("ncm")) == len(page.pairs)


def zoom_on_borders(page, globe):
    """How many basins are in view, each time that one zooms in tenfold on the most mixed spot."""
    centre, counts = normalize(np.array(page.start)), []
    for radius in 10.0 ** -np.arange(5):
        points = tangent_patch(centre, radius, 60)
        labels = page.labels(globe, points).reshape(60, 60)
        mixed = sum(ndimage.maximum_filter(labels == label, 5).astype(int) for label in np.unique(labels))
        centre = points.reshape(-1, 3)[mixed.argmax()]
        counts.append(len(np.unique(labels[labels >= 0])))
    return counts


@stop("Fractal basins")
def fractal(page):
    assert (page.state.tab, page.state.method, page.state.map_view) == ("map", "ncm", None)
    assert all(page.returning("ncm", pair, 0.03) == 1 for pair in page.pairs)
    assert zoom_on_borders(page, "ncm") == [len(page.pairs)] * 5
    assert 2 <= zoom_on_borders(page, "hopm")[-1] <= 3
    at = LocalModel(page.tensor, STARTS)
    lengths = np.linalg.norm(np.linalg.solve(at.jacobian, at.residual[..., None]), axis=(1, 2))
    assert lengths.max() > 100
    assert np.linalg.cond(at.jacobian[lengths.argmax()]) > 100
    assert page.survey("ncm").failed < 0.01
    page.says("Over 99% of all starts converge")


@stop("Small eigenvalues hide")
def small_eigenvalue(page):
    pair, shares = page.middle, page.survey("ncm").shares
    assert pair is min(page.pairs, key=lambda each: abs(each.value))
    assert pair.kind == "minimum"
    assert pair is page.named("The minimum") is page.named("that minimum")
    page.says(f"λ = {words.number(pair.value, 2)}.")
    assert shares.argmin() == page.label(pair)
    page.says(f"under {np.ceil(100 * shares.min()):.0f}% of the sphere")
    page.says(f"gives it over {int(100 * page.survey('oncm').shares[page.label(pair)])}% of the sphere")
    at = LocalModel(page.tensor, pair.vector)
    assert at.jacobian @ pair.vector == pytest.approx(-2 * pair.value * pair.vector)
    expected = sorted([*np.linalg.eigvalsh(at.projected_hessian), -2 * pair.value])
    assert np.linalg.eigvalsh(at.jacobian) == pytest.approx(expected)
    page.says("A x = −2λ x", "at λ = 0?")
    assert [page.ends_at(globe, pair) for globe in ("ncm", "oncm")] == [False, True]


@stop("O–NCM steps along the sphere")
def orthogonal(page):
    at = LocalModel(page.tensor, page.run("oncm").points[0])
    basis = at.tangent_basis
    assert basis.T @ at.jacobian @ basis == pytest.approx(at.projected_hessian)
    step = -basis @ np.linalg.solve(at.projected_hessian, basis.T @ at.residual)
    assert page.run("oncm").points[1] == pytest.approx(normalize(at.point + step))
    page.says("−2λ drops out")
    zeros = [pair for pair in page.pairs if abs(pair.value) < 1e-12]
    assert (page.middle.kind, abs(page.middle.value) < 1e-12) == ("minimum", True)
    page.says(f"has {len(page.pairs)} eigenpairs, {len(zeros)} of them with λ = 0, like the minimum in")
    assert page.middle is page.named("the minimum") is page.named("that minimum")
    assert all(pair.value > 1e-12 for pair in page.reached("ncm"))
    assert len(page.reached("oncm")) == len(page.pairs)
    # The captions count on the page's own grid, and must agree with the text.
    assert len(set(page.labels("ncm", cube_map(FINE_SIZE)[0])) - {FAILED}) == len(page.pairs) - len(zeros)
    page.says(f"NCM reaches none of the {len(zeros)}. O–NCM reaches all {len(page.pairs)}.")
    for start in (page.start, *(nudged(page.tensor, page.middle, 0.08, seed) for seed in range(8))):
        assert [page.ends_at(globe, page.middle, start) for globe in ("ncm", "oncm")] == [False, True]
    flat = [pair for pair in page.pairs if pair.kind == "degenerate"]
    page.says(f"at the {len(flat)} markers with a dot")
    for pair in flat:
        assert words.shape_name(pair) == "degenerate minimum"
        assert pair.gamma < 1e-12
        assert page.in_sight(pair.vector)
        assert page.run("oncm", nudged(page.tensor, pair, 0.05, 0)).steps > 3 * page.run("oncm").steps


@stop("Eigenpairs collide and vanish")
def collisions(page):
    assert page.tensor == Tensor.from_polynomial(f"x³ + y³ + z³ + ({page.state.omega}) (x + y + z)³")
    page.says(f"T_ω has order {page.tensor.order}")
    crossing, fold = page.state.subject.stops
    little = Fraction(1, 1_000_000)
    before, after = page.after(omega=crossing - little), page.after(omega=crossing + little)
    for each in (before, after):
        assert all(gap(pair.vector, each.middle.vector) < 0.01 for pair in each.pairs if pair.kind == "saddle")
    assert (
        page.after(omega=crossing).middle.multiplicity
        == 1 + before.kinds["saddle"]
        == 1 + after.kinds["saddle"]
    )
    assert page.middle is page.named("the middle eigenvector")
    page.says(f"At ω = {crossing}, the {page.kinds['saddle']} saddles pass through the middle eigenvector")
    before, after = page.after(omega=fold - little), page.after(omega=fold + little)
    for saddle in (pair for pair in before.pairs if pair.kind == "saddle"):
        assert any(pair.kind == "maximum" and gap(pair.vector, saddle.vector) < 0.01 for pair in before.pairs)
    assert len(page.pairs) == len(before.pairs)
    page.says(f"At ω = {fold}, each meets a maximum", f"past {fold}.")
    page.says(
        f"from {len(before.pairs)} to {len(after.pairs)}.", f"other {len(before.pairs) - len(after.pairs)} go"
    )
    # The vanished ones are (α, 1, 1) and its permutations, for the two roots α of a quadratic.
    omega = float(after.state.omega)
    for root in np.roots([omega, 4 * omega - 1, 4 * omega]):
        vector = np.array([root, 1, 1])
        assert root.imag
        assert np.cross(after.tensor.to_array() @ vector @ vector, vector) == pytest.approx(0, abs=1e-12)


@stop("Degenerate eigenvectors")
def degenerate(page):
    pair = page.inspected
    assert page.state.omega == page.state.subject.stops[-1]
    assert (pair.kind, pair) == ("degenerate", page.named("one eigenvector"))
    assert page.in_sight(pair.vector)
    assert words.shape_name(pair) == "degenerate saddle"
    page.says(f"*multiplicity* {pair.multiplicity}.", "its marker has a dot")
    assert sum(abs(local_facts(page.tensor, pair).curvatures) < 1e-9) == 1
    page.says(f"H_p| = {words.tidy(pair.gamma, 1)}")
    for globe in ("ncm", "oncm"):
        errors = distance_up_to_sign(page.run(globe).points[6:14], pair.vector)
        assert errors[1:] / errors[:-1] == pytest.approx(0.5, abs=0.02)
        assert len(set(page.labels(globe, tangent_patch(pair.vector, 0.01, 120)))) > 1
    page.says("until it reads 0.01.")
    near, nearer = 1 - page.returning("oncm", pair, 0.01, 0.001)
    page.says(f"loses {near:.1%} of the starts at distance 0.01, and still {nearer:.1%} at 0.001")


@stop("Whole curves of eigenvectors")
def families(page):
    height = STARTS[:, 2]
    assert value_at(page.tensor, STARTS) == pytest.approx((1 - height**2) ** 2 + 3 * height**4)
    page.says("μ = (1 − z²)² + 3z⁴")
    (pole,), (equator, circles) = page.pairs, page.spectrum.families
    assert pole.vector == pytest.approx([0, 0, 1])
    assert equator.points[:, 2] == pytest.approx(0, abs=1e-9)
    assert (abs(circles.points[:, 2]), circles.value) == (pytest.approx(1 / 2), pytest.approx(3 / 4))
    page.says(f"poles (λ = {pole.value:g}), on the equator (λ = {equator.value:g})", "z = ±½ (λ = ¾)")
    for family in (equator, circles):
        assert np.linalg.det(LocalModel(page.tensor, family.points).projected_hessian) == pytest.approx(
            0, abs=1e-9
        )
    moved = page.after(omega=Fraction("0.01"))
    assert moved.tensor == Tensor.from_polynomial(f"{page.state.polynomial} + 0.01 (x + y + z)⁴")
    assert not moved.spectrum.families
    page.says("Type 0.01 for ω", f"leave {len(moved.pairs)} separate eigenpairs")
    (family,) = eigenpairs(Tensor.from_array(np.diag([1, 1, 3]))).families
    assert family.points[:, 2] == pytest.approx(0, abs=1e-9)
    page.says(f"For diag(1, 1, 3), the whole equator has λ = {family.value:g}.")


@stop("The trap that NCM jumps")
def trap(page):
    assert (page.state.field, page.state.ncm) == ("residual", "damped-ncm")
    plain = page.after(ncm="ncm").run("ncm")
    at = LocalModel(page.tensor, plain.points[0])
    step = np.linalg.solve(at.jacobian.T @ at.jacobian, -at.jacobian.T @ at.residual)
    assert plain.points[1] == pytest.approx(normalize(at.point + step))
    assert field(page.tensor, [pair.vector for pair in page.pairs], "residual") == pytest.approx(0, abs=1e-20)
    page.says("f = ½‖g‖²", "Eigenvectors have f = 0.")
    (minimum,), damped = spurious_minima(page.tensor), page.run("ncm")
    page.says(f"where f = {words.number(minimum.value, 2)}.")
    assert page.in_sight(minimum.point)
    assert (damped.outcome, gap(damped.vector, minimum.point) < 1e-4) == ("stalled", True)
    assert np.diff(page.residuals("ncm")).max() < 1e-15
    assert plain.outcome == "converged"
    # Clear of the trap: from where that step lands, even the damped method converges.
    assert page.run("ncm", plain.points[1]).outcome == "converged"
    assert np.diff(page.after(ncm="ncm").residuals("ncm"))[0] > 0
    assert np.linalg.cond(LocalModel(page.tensor, minimum.point).jacobian) > 1_000


@stop("Do we have them all?")
def completeness(page):
    order, dimension = page.tensor.order, page.tensor.dimension
    count = ((order - 1) ** dimension - 1) // (order - 2)
    assert order == dimension
    page.says("((m − 1)ⁿ − 1) / (m − 2)", f"Here m = n = {order}, which gives {count}.")
    moved = page.after(omega=Fraction("0.05"))
    assert len(page.pairs) == count
    assert page.spectrum.evidence == moved.spectrum.evidence == "exact"
    page.says(f"All {count} are real: “{words.evidence_text(page.spectrum, False)}”")
    page.says("Type 0.05 for ω", f"Now {len(moved.pairs)} are real")
    vectors = np.array([sign * pair.vector for pair in page.pairs for sign in (1, -1)])
    rising = (np.linalg.eigvalsh(LocalModel(page.tensor, vectors).projected_hessian) > 0).sum(axis=1)
    maxima, saddles, minima = np.bincount(rising)
    page.says(
        f"maxima − saddles + minima = {maxima - saddles + minima}.", f"as {maxima} − {saddles} + {minima},"
    )


@stop("Why climbing misses saddles")
def borders(page):
    arcs = separatrices(page.tensor)
    assert Counter(arc.rising for arc in arcs) == dict.fromkeys((True, False), 2 * page.kinds["saddle"])
    page.says("4 *separatrices*", "2 rise, and 2 fall", "g = T xᵐ⁻¹ − μ x")
    start = normalize(np.array(page.start))
    assert min(distance_up_to_sign(arc.points, start).min() for arc in arcs if not arc.rising) < 0.02
    ends = [page.nearest(page.run("hopm", (first, *page.start[1:])).vector) for first in (0.601, 0.599)]
    assert [end.kind for end in ends] == ["maximum"] * 2
    assert ends[0] is not ends[1]
    saddle = next(pair for pair in page.pairs if pair.kind == "saddle" and pair.vector[2] < 0.5)
    assert distance_up_to_sign(page.run("hopm").points, saddle.vector).min() < 0.1 < gap(start, saddle.vector)
    assert saddle is page.named("the saddle")
    page.says("turns off at the saddle", f"change {page.start[0]} to 0.599")
    assert {pair.kind for pair in page.reached("oncm")} >= {"saddle"}


@stop("Move an eigenvector")
def dragging(page):
    places = random_points(5, 3, 1)
    moved = with_eigenvectors(page.tensor, places[:4])
    assert np.abs(LocalModel(moved, places[:4]).residual).max() < 1e-12 < 1e-3 < moved.norm
    with pytest.raises(InputError):
        with_eigenvectors(page.tensor, places)
    page.says("T xᵐ⁻¹ − μ(x) x = 0", "Here 4.", "each eigenvector costs 2. With 5, only T = 0")
    page.says(f"has {entries(page.tensor).size} unique entries")


@stop("A method of your own")
def own_method(page):
    page.says(f"takes {page.run('own').steps} steps, where O–NCM takes {page.run('oncm').steps}", "x + ½ u")
    for length in ("0.5", "1.5"):
        residuals = page.after(own=page.state.own.replace("0.5", length)).residuals("own")
        assert residuals[20] / residuals[19] == pytest.approx(0.5, abs=0.01)
    whole = page.after(own=page.state.own.replace("0.5", "1"))
    assert np.mean(whole.labels("own", STARTS) == whole.labels("oncm", STARTS)) > 0.99
    page.says("change 0.5 to 1 and", "With 1.5 the error halves")
    nearby = normalize(STARTS + 0.01 * np.roll(STARTS, 1, axis=0))
    calm = {
        globe: np.mean(page.labels(globe, STARTS) == page.labels(globe, nearby)) for globe in ("own", "oncm")
    }
    assert calm["own"] > calm["oncm"] + 0.02


def test_the_sample_lesson_is_true_too():
    first, second = map(Page, read_lesson(Path(__file__).parents[3] / "assets" / "lesson.txt").stops)
    first.says(f"There are {len(first.pairs)},")
    assert first.ends_at("hopm", first.named("this peak"))
    assert value_at(first.tensor, -STARTS) == pytest.approx(-value_at(first.tensor, STARTS))
    axes = [second.nearest(axis) for axis in np.eye(3)]
    assert np.array([pair.vector for pair in axes]) == pytest.approx(np.eye(3))
    assert [(pair.kind, pair.value) for pair in axes] == [("saddle", pytest.approx(0))] * 3
    second.says("Each of the 3 axes is a saddle, with λ = 0.")
    assert [second.returning(globe, second.inspected, 0.04) for globe in ("hopm", "oncm")] == [0, 1]
