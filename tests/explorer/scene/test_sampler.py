"""From a window to labels: on its own, for a standing order, and at the pace that a drag allows."""

import zlib

import numpy as np
import pytest

import solvers
from explorer.page.dashboard import Dashboard
from explorer.scene.pace import Pace
from explorer.scene.sampler import Order, sample, sample_now
from solvers.analysis.basins.filling import OUTSIDE
from solvers.analysis.windows import Cube, Disc, MapPart, Square, window_from
from tests.explorer.visitor import Visitor
from tests.loop import run

SQUARE = Square(24, (0.0, 0.6, 0.8), ((1.0, 0.0, 0.0), (0.0, 0.8, -0.6)), 0.5)
WINDOWS = [Disc(40, (10.0, 20.0, 1.5)), Cube(9), SQUARE, MapPart(50, 22, (0.5, 0.0, 6.0))]


async def opened(address, pixels=40):
    visitor = Visitor(Dashboard())
    await visitor.say("hello", address=address, pixels=pixels)
    return visitor


def unpacked(layer):
    """Labels, steps, and which samples were only copied."""
    packed = layer.data.wrapped
    steps, labels = np.frombuffer(zlib.decompress(packed[1:]) if packed[0] else packed[1:], "<u2").reshape(
        2, -1
    )
    return labels.view("<i2"), steps % 0x4000, steps & 0x4000 > 0


@pytest.mark.parametrize("window", WINDOWS, ids=lambda window: window.kind)
def test_each_sample_has_the_label_of_its_own_start_however_soon_it_is_wanted(window):
    async def scenario():
        frame, order = (
            (await opened("?tensor=kofidis-regalia")).dashboard.scene.frame,
            Order(window, exact=True),
        )
        return frame, [
            await sample(frame, order, frame.settings),
            *await sample_now(frame, (order, frame.settings)),
        ]

    frame, pictures = run(scenario())
    inside, starts = window.samples()
    for globe, settings in frame.settings.items():
        truth = solvers.basins(frame.tensor, settings.method, starts=starts, spectrum=frame.legend).labels
        for labels, *_ in (unpacked(picture.basins[globe]) for picture in pictures):
            assert np.array_equal(labels != OUTSIDE, inside.ravel())
            assert np.array_equal(labels[inside.ravel()], truth)
    place = np.flatnonzero(inside)[77]
    assert np.array_equal(window.point_at(place), starts[77])


def test_filling_in_a_slow_power_method_agrees_with_running_every_start():
    async def scenario():
        frame, disc = (await opened("?omega=0.12")).dashboard.scene.frame, Disc(300, (38.0, 27.0, 1.0))
        return [
            unpacked((await sample(frame, Order(disc, exact), ["hopm"])).basins["hopm"])
            for exact in (False, True)
        ]

    (labels, steps, copied), (true_labels, true_steps, _) = run(scenario())
    inside = labels != OUTSIDE
    assert copied.sum() > 0.5 * inside.sum()
    assert np.array_equal(labels, true_labels)
    # A narrow valley of quicker runs can pass between a block's corners, so a few shades are further off.
    assert np.quantile(np.abs(steps[inside] / true_steps[inside] - 1), 0.99) < 0.12


def test_a_standing_order_is_filled_for_each_tensor_until_it_is_withdrawn():
    async def scenario():
        visitor = await opened("?omega=0")
        await visitor.say(
            "sample", name="map", order=1, window=WINDOWS[3].as_data(), globes=["ncm"], statistics=True
        )
        await visitor.say("set", values={"omega": "0.2"})
        await visitor.say("sample", name="map", order=2)
        await visitor.say("set", values={"omega": "0.05"})
        return visitor.heard("mapPicture")

    shares = [picture["layers"]["ncm"]["shares"] for picture in run(scenario())]
    assert [len(each) for each in shares] == [7 + 1, 1 + 1]
    assert [sum(each) for each in shares] == pytest.approx([1, 1])


def test_a_drag_gets_the_pixels_in_view_and_rest_gets_them_all():
    async def scenario():
        visitor = await opened("?view=5,6,2", pixels=300)
        await visitor.say("set", values={"omega": "0.03"}, moving=True)
        moving = visitor.heard("picture")[-1]["window"]
        await visitor.say("rest")
        return moving, visitor.heard("picture")[-1]["window"]

    moving, resting = run(scenario())
    assert resting == {"kind": "disc", "size": 300, "view": [5, 6, 2]}
    assert moving["view"] == [5, 6, 2]
    assert moving["size"] <= 200


def test_a_window_too_large_or_a_place_off_the_sphere_is_refused():
    with pytest.raises(solvers.InputError, match="samples"):
        window_from({"kind": "disc", "size": 10**5, "view": [0, 0, 1]})
    with pytest.raises(solvers.InputError, match="not on the sphere"):
        window_from(WINDOWS[0].as_data()).point_at(0)


@pytest.mark.parametrize(
    ("seconds", "lag", "crowd", "settled"),
    [
        (lambda size: 0.002, 0, 1, {500}),
        (lambda size: 0.003 + 3e-7 * size**2, 0.03, 1, {168}),
        (lambda size: 0.003 + 2e-6 * size**2, 0, 1, {100, 120}),
        (lambda size: 0.002, 0.2, 1, {40}),
        (lambda size: 30 * (0.003 + 3e-7 * size**2), 0, 30, {40}),
    ],
    ids=["fast", "usual", "near a fold", "slow line", "crowded"],
)
def test_the_size_of_a_first_picture_settles_where_its_time_allows(seconds, lag, crowd, settled):
    pace, tensor, sizes = Pace(), solvers.t_omega(0), []
    pace.lag = lag
    for _ in range(30):
        sizes.append(pace.size(tensor, 500, moving=True, crowd=crowd))
        pace.record(tensor, sizes[-1], seconds(sizes[-1]), crowd=crowd)
    assert set(sizes[-10:]) <= settled
