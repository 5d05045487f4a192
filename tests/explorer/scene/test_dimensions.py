"""The circle for n = 2, and slices for n > 3."""

import numpy as np
import pytest

import solvers
from explorer.page.dashboard import Dashboard
from explorer.state import changes
from explorer.state.address import read_address, write_address
from explorer.state.choices import State
from explorer.style.palette import hue
from solvers.analysis.basins.filling import OUTSIDE
from solvers.analysis.landscape import field
from solvers.analysis.slices import lies_in, slice_at, spanned_by
from solvers.analysis.windows import Disc, Ring
from solvers.methods.sphere import distance_up_to_sign, normalize
from tests.explorer.scene.test_sampler import opened, unpacked
from tests.explorer.visitor import Visitor
from tests.loop import run

SIZE = 60
EIGHT = "?tensor=random&order=4&dimension=8&seed=1"
FOUR = "?tensor=random&order=3&dimension=4&seed=1"


def as_text(vector):
    return ",".join(map(repr, np.ravel(vector).tolist()))


def labels_of(picture, globe):
    return unpacked(picture.basins[globe])[0].reshape(picture.window.size, -1)


@pytest.fixture(scope="module")
def saddle():
    """The picture of a saddle with m = 4 and n = 8, its label, and where clicks on each globe ended."""

    async def scenario():
        visitor = Visitor(Dashboard())
        scene = visitor.dashboard.scene
        await visitor.dashboard.receive({"kind": "hello", "address": EIGHT, "pixels": SIZE}, visitor)
        await visitor.say("stop_proving")
        pairs = scene.frame.spectrum.pairs
        # With one rising direction, HOPM's runs part there for two maxima.
        label = next(label for label, pair in enumerate(pairs) if pair.kind == "saddle" and pair.gamma > 1)
        await visitor.say("set", values={"pair": as_text(pairs[label].vector)})
        picture, ends = scene.picture, []
        for globe, place in zip(picture.basins, (1111, 1815, 2490), strict=True):
            await visitor.say("pick", window=visitor.heard("picture")[-1]["window"], place=place)
            ends.append((globe, place, scene.runs.by_globe[globe].trace.vector, scene.runs.colour(globe)))
        return picture, label, ends

    return run(scenario())


def test_a_slices_labels_are_those_of_basins_for_more_than_255_pairs(saddle):
    picture = saddle[0]
    frame, (inside, starts) = picture.frame, picture.window.samples()
    for globe, layer in picture.basins.items():
        labels, _, copied = (each[inside.ravel()] for each in unpacked(layer))
        found = solvers.basins(frame.tensor, frame.settings[globe].method, starts=starts, spectrum=frame.legend)
        assert np.array_equal(labels[~copied], found.labels[~copied])
        assert np.array_equal(labels, found.labels) or copied.any()
    assert labels.max() > 255


def test_a_clicks_run_ends_at_the_pair_whose_colour_was_drawn(saddle):
    picture, _, ends = saddle
    for globe, place, end, colour in ends:
        label = labels_of(picture, globe).flat[place]
        assert distance_up_to_sign(picture.frame.spectrum.pairs[label].vector, end) < 1e-6
        assert colour == picture.frame.colours[label]


def test_a_chosen_saddle_has_its_colour_in_the_middle_for_oncm_and_a_border_there_for_hopm(saddle):
    picture, label, _ = saddle
    middle = np.s_[SIZE // 2 - 1 : SIZE // 2 + 1, SIZE // 2 - 1 : SIZE // 2 + 1]
    assert (labels_of(picture, "oncm")[middle] == label).all()
    left, right = labels_of(picture, "hopm")[middle].T
    assert {picture.frame.spectrum.pairs[each].kind for each in (*left, *right)} == {"maximum"}
    assert not set(left) & set(right)


def test_the_chosen_pair_and_the_largest_basins_have_the_clearest_hues(saddle):
    picture, label, _ = saddle
    labels = labels_of(picture, "hopm")
    largest = np.bincount(labels[labels >= 0]).argmax()
    assert picture.frame.colours[label] == hue(0)
    assert picture.frame.colours[largest] in map(hue, (1, 2, 3))


@pytest.mark.parametrize("tensor", [solvers.random_tensor(4, 5, seed=2), solvers.t_omega("0.01", 5)], ids=str)
def test_the_slice_at_a_pair_has_its_greatest_and_least_curvature(tensor):
    def curvature(point, direction):
        near = normalize([point + 1e-4 * direction, point, point - 1e-4 * direction])
        return field(tensor, near, "mu") @ [1, -2, 1] / 1e-8

    for pair in solvers.eigenpairs(tensor).pairs[::7]:
        span = np.array(slice_at(tensor, pair.vector))
        assert span @ span.T == pytest.approx(np.eye(3), abs=1e-12)
        others = np.random.default_rng(0).normal(size=(30, 5))
        found = [
            curvature(pair.vector, each) for each in normalize(others - np.outer(others @ span[0], span[0]))
        ]
        assert (
            curvature(span[0], span[2]) - 1e-5 < min(found) <= max(found) < curvature(span[0], span[1]) + 1e-5
        )
        # Rounding does not pick a sign, or a direction within a repeated curvature.
        assert np.array(slice_at(tensor, normalize(pair.vector + 1e-12))) == pytest.approx(span, abs=1e-6)


@pytest.mark.parametrize("window", [Ring(9), Disc(9, (5.0, 6.0, 1.0), span=spanned_by(np.tri(3, 5, 1)))])
def test_the_fields_are_those_of_the_whole_tensor(window):
    tensor, points = solvers.random_tensor(3, window.dimension, seed=0), window.samples().points
    images = np.einsum("ijk,pj,pk->pi", tensor.to_array() / tensor.norm, points, points)
    mu = np.sum(images * points, axis=1)
    assert field(tensor, points, "mu", window.span) == pytest.approx(mu)
    assert field(tensor, points, "residual", window.span) == pytest.approx(
        (np.sum(images**2, axis=1) - mu**2) / 2
    )


def test_a_slice_follows_its_vectors_then_the_pair_then_the_list_and_the_shares_stay():
    async def scenario():
        visitor = await opened(FOUR)
        scene, state = visitor.dashboard.scene, visitor.dashboard.state
        vectors, table = [pair.vector for pair in scene.frame.spectrum.pairs], visitor.heard("table")[-1]

        def held():
            return [label for label, vector in enumerate(vectors) if lies_in(scene.frame.span, vector)]

        assert held() == [0, 1, 2]
        await visitor.say("set", values={"slice": "|".join(as_text(vectors[label]) for label in (1, 3, 4))})
        assert held() == [1, 3, 4]
        assert len(read_address(write_address(state)[0])["slice"].split(",")) == 12
        await visitor.say("set", values={"pair": as_text(vectors[4])})
        assert held() == [1, 3, 4]
        assert state.camera.axes[2] @ scene.frame.span == pytest.approx(vectors[4], abs=1e-6)
        await visitor.say("set", values={"pair": as_text(vectors[2])})
        assert (held(), state.slice, state.view) == ([2], None, (0, 0, 1))
        assert visitor.heard("table")[-1] == table
        shares = solvers.basins(scene.frame.tensor, "oncm", spectrum=scene.frame.legend).shares
        assert scene.shares.basins["oncm"].summary.shares == pytest.approx(shares, abs=0.03)

    run(scenario())


@pytest.mark.parametrize(
    ("address", "words"),
    [
        (f"{FOUR}&slice=1,0,0", "slice needs 12 coordinates"),
        (f"{FOUR}&slice=1,0,0,0|0,1,0|0,0,1,0", "second vector needs 4"),
        (f"{FOUR}&slice=1,0,0,0|0,1,0,0", "three vectors"),
        (f"{FOUR}&slice=1,0,0,0,0,1,0,0,2,3,0,0", "one plane"),
        (f"{FOUR}&slice=1,0,0,0,0,0,0,0,0,0,1,0", "one plane"),
        (f"{FOUR}&slice=1,0,0,0,0,1,0,0,0,0,1,nan", "not a finite number"),
        ("?slice=1,0,0,0,1,0,0,0,1", "n > 3"),
    ],
)
def test_a_bad_slice_is_refused(address, words):
    with pytest.raises(solvers.InputError, match=words):
        changes.apply(State(), changes.reset_to(changes.read_change(read_address(address))))


def test_on_a_matrixs_circle_the_power_method_has_one_basin_and_newtons_splits_it_evenly():
    scene = run(opened("?polynomial=2x^2+2xy+2y^2&dimension=2&hopm=hopm", SIZE)).dashboard.scene
    inside, starts = scene.picture.window.samples()
    assert set(labels_of(scene.picture, "hopm").flat) == {OUTSIDE, 0}
    # Rayleigh quotient iteration goes to the nearer eigenvector: (1, 1) just where xy > 0.
    assert np.array_equal(labels_of(scene.picture, "oncm")[inside[0]] == 0, starts.prod(axis=1) > 0)
    assert scene.shares.basins["oncm"].summary.shares == pytest.approx([0.5, 0.5])


def test_a_large_tensor_is_drawn_only_on_request():
    async def scenario():
        visitor = Visitor(Dashboard({"entries": solvers.Tensor.from_array(np.diag(np.arange(1.0, 21) ** 2))}))
        await visitor.say("hello", address="", pixels=20)
        assert (visitor.heard("choices")[-1]["sphere"], visitor.dashboard.scene.picture) == ("0", None)
        await visitor.say("set", values={"draw": "1"})
        assert set(labels_of(visitor.dashboard.scene.picture, "oncm").flat) == {OUTSIDE, 0, 1, 2}
        await visitor.say("set", values={"tensor": "cube"})
        assert not visitor.dashboard.state.draw

    run(scenario())
