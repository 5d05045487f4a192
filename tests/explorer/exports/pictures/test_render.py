import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import maximum_filter, minimum_filter

import solvers
from explorer.exports.pictures import legend, render_png
from explorer.exports.pictures.surfaces import BasinSurface, FieldSurface, paint_globe
from explorer.style.palette import hue, rgb
from solvers.analysis.sampling import Camera, disc_pixels
from solvers.methods.settings import Settings
from solvers.methods.sphere import normalize, random_points

TENSOR = solvers.t_omega("0.05")
SPECTRUM = solvers.eigenpairs(TENSOR)
COLOURS = [hue(slot) for slot in range(133)]


def render(panels=("mu",), tensor=TENSOR, spectrum=None, **options):
    defaults = {"title": "T", "colours": COLOURS, "camera": Camera(), "size": 120}
    return render_png(tensor, spectrum or solvers.eigenpairs(tensor), panels, **defaults | options)


def pixels(content):
    return np.asarray(Image.open(io.BytesIO(content))).astype(int)


def test_a_matrix_has_the_basins_that_the_power_method_must_give():
    # Every start goes to the dominant eigenvector, whose colour here is pure red.
    tensor = solvers.Tensor.from_polynomial("3x^2 + 2y^2 + z^2")
    colours = ["#ff0000", "#00ff00", "#0000ff"]
    surface = BasinSurface(tensor, solvers.eigenpairs(tensor), Settings("hopm"), colours, Camera())
    globe = paint_globe(surface, 100, range(100), "#ffffff").astype(int)
    radius = np.hypot(*np.mgrid[-49.5:50, -49.5:50])
    assert (globe[radius < 48, 0] > globe[radius < 48, 1:].max(axis=1) + 80).all()
    assert (globe[radius > 51] == 255).all()
    assert legend.caption(surface)[0].startswith("reaches 1 of 3")


def test_each_pixel_has_the_hue_of_the_pair_that_its_start_reaches():
    colours = ["#ff0000", "#00ff00", "#0000ff", "#ffff00", "#ff00ff", "#00ffff", "#ff8000"]
    surface = BasinSurface(TENSOR, SPECTRUM, Settings("adaptive-hopm"), colours, Camera(100, -20))
    inside, starts = disc_pixels(surface.camera, 150, range(150))
    ends = solvers.solve_many(TENSOR, starts, "adaptive-hopm").vectors
    reached = np.abs(ends @ np.transpose([pair.vector for pair in SPECTRUM.pairs])).argmax(axis=1)

    def tone(triples):
        return normalize(triples - triples.mean(axis=1, keepdims=True))

    hues = tone(np.array(list(map(rgb, colours))))
    shown = (tone(surface.paint(150, range(150))[inside]) @ hues.T).argmax(axis=1)
    labels = np.full(inside.shape, -1)
    labels[inside] = reached
    off_borders = (maximum_filter(labels, 3) == minimum_filter(labels, 3))[inside]
    assert len(set(reached[off_borders])) > 2
    assert (shown == reached)[off_borders].all()


def test_a_border_between_basins_is_smoothed():
    tensor = solvers.Tensor.from_polynomial("x^4 + y^4 + z^4")
    colours = ["#ff0000", "#00ff00", "#0000ff", *["#000000"] * 10]
    surface = BasinSurface(tensor, solvers.eigenpairs(tensor), Settings("hopm"), colours, Camera())
    image = np.sort(surface.paint(100, range(100)), axis=-1)
    assert 50 < np.count_nonzero(image[..., 1] - image[..., 0] > 20) < 400


def test_the_captions_count_what_each_method_reaches():
    for method, reached in (("adaptive-hopm", 4), ("oncm", 7)):
        first, _ = legend.caption(BasinSurface(TENSOR, SPECTRUM, Settings(method), COLOURS, Camera()))
        assert first.startswith(f"reaches {reached} of 7")


def test_the_bold_curve_lies_where_the_determinant_vanishes():
    # For μ = z², H_p has the eigenvalues −z² and 1 − 2z², so the curve is the circle z² = ½.
    tensor = solvers.Tensor.from_polynomial("z^2")
    surface = FieldSurface(tensor, solvers.eigenpairs(tensor), "determinant", Camera(0, 90, 1.2))
    dark = surface.paint(300, range(300)).max(axis=-1) < 80
    radius = np.hypot(*np.mgrid[-149.5:150, -149.5:150]) / 150 / 1.2
    assert dark[abs(radius - 0.5**0.5) < 0.003].all()
    assert not dark[(abs(radius - 0.5**0.5) > 0.02) & (radius < 0.8)].any()


def test_the_picture_does_not_depend_on_where_the_bands_are_cut(monkeypatch):
    options = {"traces": {"ncm": solvers.solve(TENSOR, [1, -0.3, 0.4], "ncm")}, "size": 200}
    whole = pixels(render(["residual", Settings("ncm")], **options))
    monkeypatch.setattr("explorer.exports.pictures.render.BAND_PIXELS", 200 * 37)
    assert np.abs(pixels(render(["residual", Settings("ncm")], **options)) - whole).max() <= 8


def test_a_trace_is_drawn_only_on_the_globe_of_its_method():
    traces = {"ncm": solvers.solve(TENSOR, [1, -0.3, 0.4], "ncm")}
    assert render([Settings("ncm")], traces=traces) != render([Settings("ncm")])
    assert render([Settings("oncm")], traces=traces) == render([Settings("oncm")])


def test_a_large_picture_is_painted_and_compressed_in_small_bands(monkeypatch):
    shapes = []

    def encode(width, height, bands):
        shapes.extend(band.shape for band in islice(bands, 18))
        return width, height

    monkeypatch.setattr("explorer.exports.pictures.png.encode", encode)
    width, height = render(["mu"] * 4, size=4096)
    assert min(width / 4, height) > 4096
    assert max(map(np.prod, shapes)) < 3e6


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    render(["mu", "mu"], size=600, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert len(set(shares)) > 4

    def cancel(share):
        if share > 0.3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        render(size=600, progress=cancel)


def test_threads_draw_the_same_pictures_as_one_thread():
    def draw(number):
        return render(["mu", Settings("oncm")], spectrum=SPECTRUM, title=f"No. {number}", dark=number % 2 == 1)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(draw, range(3))) == list(map(draw, range(3)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "title", [r"$\frac{1$ $", "漢字\x00\n\udc80", "W" * 100_000], ids=["tex", "glyphs", "long"]
)
def test_any_title_is_drawn_as_one_line_within_the_picture(title):
    image, plain = pixels(render(title=title)), pixels(render())
    assert image.shape == plain.shape
    assert (image != plain).any()
    assert (image[:, [0, -1]] == 255).all()


def test_the_legend_of_133_pairs_fits_within_the_picture():
    pairs = [replace(SPECTRUM.pairs[0], vector=point, value=-1.234e-77) for point in random_points(133, 3, 0)]
    image = pixels(render(spectrum=replace(SPECTRUM, pairs=tuple(pairs)), size=500))
    assert (image[:, [0, -1]] == 255).all()
    assert (image[-1] == 255).all()
    codes = image[600:] @ [65536, 256, 1]
    assert np.isin([int(colour[1:], 16) for colour in COLOURS], codes).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("text", "zoom"), [("0", 1), ("x^3", 0.5), ("1e250 xyz", 1e6), ("1e-250 xyz", 1)])
def test_extreme_tensors_and_zooms_are_drawn(text, zoom):
    panels = ["mu", "residual", "determinant", Settings("oncm")]
    image = pixels(render(panels, solvers.Tensor.from_polynomial(text), camera=Camera(zoom=zoom), size=40))
    assert (image[:, [0, -1]] == 255).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 4097}, "4,096"),
        ({"size": 0}, "32"),
        ({"panels": []}, "1 to"),
        ({"panels": ["height"]}, "no field"),
        ({"panels": [Settings("newton")]}, "method"),
        ({"colours": COLOURS[:6]}, "colours"),
        ({"camera": Camera(zoom=0)}, "zoom"),
    ],
)
def test_a_picture_that_cannot_be_drawn_is_refused(options, cause):
    with pytest.raises(solvers.InputError, match=cause):
        render(**options)


def coloured_share(picture):
    return np.mean(np.ptp(picture, axis=-1) > 60)


def test_only_one_basin_keeps_its_hue():
    panels, reds = [Settings("adaptive-hopm")], ["#ff0000"] * 7
    every = coloured_share(pixels(render(panels, colours=reds, size=300)))
    each = [coloured_share(pixels(render(panels, colours=reds, size=300, only=label))) for label in (0, 3)]
    # A maximum has about a third of the view, and a saddle none.
    assert 0.2 < each[0] / every < 0.55
    assert each[1] / every < 0.05
    with pytest.raises(solvers.InputError, match="no basin"):
        render(only=7)


def test_separatrices_are_drawn_on_the_power_method_s_globe_and_not_on_newton_s():
    for method, drawn in (("adaptive-hopm", True), ("oncm", False)):
        assert (render([Settings(method)], lines=True) != render([Settings(method)])) == drawn


def test_a_formula_gets_its_basins_its_heading_and_its_run():
    own = Settings(solvers.formula_method("x - tangent_solve(H, g)"))
    typed, built_in = (
        BasinSurface(TENSOR, SPECTRUM, each, COLOURS, Camera()) for each in (own, Settings("oncm"))
    )
    assert typed.summary.shares == pytest.approx(built_in.summary.shares, abs=0.005)
    assert legend.heading(typed) == "Own: x - tangent_solve(H, g)"
    run = {own.method: solvers.solve(TENSOR, [1, 0.3, 0.4], own.method)}
    assert render([own], traces=run) != render([own])
