"""What the globes are sent: μ's colours, cycles, the globes on show, and a dragged eigenvector."""

import numpy as np
import pytest

import solvers
from explorer.page.dashboard import Dashboard
from explorer.style.field_scale import FieldScale, heights
from solvers.analysis.sampling import cube_map
from solvers.methods.sphere import distance_up_to_sign, normalize
from tests.explorer.visitor import Visitor
from tests.loop import run


def scale_of(tensor):
    spectrum = solvers.eigenpairs(tensor)
    return FieldScale.for_globe(tensor, "mu", heights(tensor, cube_map(42)[0], "mu"), spectrum), spectrum


async def opened(address):
    visitor = Visitor(Dashboard())
    await visitor.say("hello", address=address, pixels=40)
    return visitor


@pytest.mark.parametrize("name", ["t-omega", "motzkin", "kofidis-regalia", "rings"])
def test_white_is_the_height_nearest_zero_and_each_saddle_has_its_contour(name):
    tensor = solvers.preset(name)
    scale, spectrum = scale_of(tensor)
    assert scale.positions(np.array(0.0)) == pytest.approx(0.5)
    assert np.all(np.diff(scale.positions(np.linspace(scale.low, scale.high, 500))) > 0)
    for pair in spectrum.pairs:
        if pair.kind == "saddle":
            assert np.abs(np.array(scale.bold) * tensor.norm - pair.value).min() < 1e-9
    assert set(scale.bold) <= set(scale.contours())
    for position, text in scale.ticks():
        value = float(text.replace("−", "-")) / tensor.norm
        assert scale.positions(np.array(value)) == pytest.approx(position, abs=0.01)


def test_the_opening_tensors_peaks_passes_and_pit_get_colours_far_apart():
    tensor = solvers.t_omega("0.05")
    scale, spectrum = scale_of(tensor)
    values = np.unique(np.round([pair.value / tensor.norm for pair in spectrum.pairs], 9))
    assert np.diff(scale.positions(values)).min() > 0.12


def test_at_the_fold_the_plateau_is_not_one_colour():
    tensor = solvers.t_omega("1/8")
    around = normalize([[1, 1, 1], [1, 1, 0.2]])
    top, rim = scale_of(tensor)[0].positions(heights(tensor, around, "mu"))
    assert top - rim > 0.2


def test_only_the_globes_on_show_are_drawn_sharp_and_plain_hopms_cycles_are_cycles():
    visitor = run(opened("?tensor=kofidis-regalia&hopm=hopm&globes=hopm"))
    sharp, tensor = visitor.heard("picture")[-1]["layers"], solvers.preset("kofidis-regalia")
    assert (list(sharp), len(sharp["hopm"]["cycles"])) == (["hopm"], 2)
    for cycle in sharp["hopm"]["cycles"]:
        points = np.array(cycle["points"])
        images = np.einsum("ijkl,pj,pk,pl->pi", tensor.to_array(), points, points, points)
        assert distance_up_to_sign(normalize(images), np.roll(points, -1, axis=0)).max() < 1e-3
    assert visitor.heard("table")[-1]["failed"][0] == "100%"


def test_a_drag_starts_each_move_from_its_first_tensor_and_the_pair_keeps_its_colour_however_far_it_leaps():
    async def scenario():
        visitor = await opened("?tensor=kofidis-regalia")
        scene = visitor.dashboard.scene
        origin, start, colour = scene.frame.tensor, scene.frame.spectrum.pairs[4].vector, scene.frame.colours[4]
        for target in normalize(np.random.default_rng(0).normal(size=(3, 3))).tolist():
            await visitor.say("move", drag=1, to=target, **{"from": start.tolist()})
            nearest = solvers.with_eigenvectors(origin, [target])
            assert np.allclose(scene.frame.tensor.to_array(), nearest.to_array(), atol=1e-12)
            assert scene.frame.colours[scene.frame.nearest_pair(tuple(target), 1e-8)] == colour
            assert len(set(scene.frame.colours)) == len(scene.frame.colours)
        await visitor.say("rest")
        assert scene.frame.spectrum.complete
        assert visitor.heard("alert") == []

    run(scenario())


def test_a_cancelled_proof_leaves_the_searchs_list_until_it_is_resumed():
    async def scenario():
        visitor = Visitor(Dashboard())
        address = "?tensor=random&order=3&dimension=4&seed=77"
        await visitor.dashboard.receive({"kind": "hello", "address": address, "pixels": 0}, visitor)
        await visitor.say("stop_proving")
        frame = visitor.dashboard.scene.frame
        assert (frame.proving, frame.spectrum.complete) == (False, False)
        assert visitor.heard("work")[-1]["stage"] == "stopped"
        await visitor.say("resume_proving")
        assert visitor.dashboard.scene.frame.spectrum.complete
        assert visitor.heard("work")[-1]["stage"] == ""

    run(scenario())
