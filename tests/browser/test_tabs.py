"""Inspecting unstable eigenvectors: the inspector, the player, the map, the diagram and the landscape."""

import re

import pytest
from playwright.sync_api import expect

from explorer.link.bundle import script


def patch(page, globe):
    return page(f"[data-patch={globe}]")


def inspect(page, row):
    value = float(row.locator("th").text_content().replace("−", "-"))
    row.click()
    expect(page("#pair-name")).to_contain_text(f"λ = {value:.7f}"[:8])


def commonest_colour(page, globe):
    """The colour that covers most of a close-up, and its share."""
    return (
        patch(page, globe)
        .locator("canvas")
        .first.evaluate(
            """canvas => {
          const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
          const counts = {};
          for (let at = 0; at < pixels.length; at += 4) {
            const order = [0, 1, 2].sort((a, b) => pixels[at + a] - pixels[at + b]).join("");
            const grey = Math.max(...pixels.slice(at, at + 3)) - Math.min(...pixels.slice(at, at + 3)) < 15;
            counts[grey ? "grey" : order] = (counts[grey ? "grey" : order] ?? 0) + 4 / pixels.length;
          }
          return Object.entries(counts).sort((a, b) => b[1] - a[1])[0];
        }"""
        )
    )


def test_no_power_start_returns_to_a_saddle_of_kofidis_regalia_and_all_newton_starts_do(show):
    page = show("?tensor=kofidis-regalia").proved()
    saddles = page("#pairs tr", has_text="saddle")
    expect(saddles).to_have_count(5)
    for row in (saddles.first, saddles.last):
        inspect(page, row)
        expect(patch(page, "hopm")).to_contain_text("No start returns")
        expect(patch(page, "hopm")).to_contain_text("Cannot reach it")
        for globe in ("ncm", "oncm"):
            expect(patch(page, globe)).to_contain_text("All starts return from")
    expect(page("[data-slot=shares] canvas").first).to_be_visible()

    page("#nudge").click()
    expect(page.page).to_have_url(re.compile("start="))
    page.tab("Trace")
    expect(page("[data-run=oncm]")).to_contain_text("λ = 0.1735")
    expect(page("[data-run=hopm]")).to_contain_text(re.compile(r"λ = 0\.(8893|8169|3633)"))


def test_a_marker_opens_the_inspector_with_the_predicted_rate_beside_the_measured_one(show):
    page = show("?tensor=kofidis-regalia&hopm=shifted-hopm&pair=0.8412,-0.2635,0.4722").proved()
    page.page.mouse.click(*page.place("field", 0, 0))
    expect(page("#pair-name")).to_contain_text("λ = 0.8168813, maximum")
    predicted, measured = re.findall(r"0\.\d+", patch(page, "hopm").locator(".rate").text_content())
    assert float(measured) == pytest.approx(float(predicted), abs=2e-3)


def test_at_one_eighth_some_starts_leave_a_degenerate_pair_and_none_leave_the_stable_one(show):
    page = show("?omega=1/8&tab=inspector&pair=2,1,1").proved()
    expect(patch(page, "oncm")).to_contain_text(
        re.compile(r"98.2% from 10⁻², 99.8[012]% from 10⁻³, 99.98% from 10⁻⁴")
    )
    inspect(page, page("#pairs tr", has_text="maximum"))
    expect(patch(page, "oncm")).to_contain_text(re.compile(r"All starts return from 0\.(01|03|1) inward"))


def test_ncm_has_no_guarantee_at_a_simple_pair_of_motzkin_with_value_zero(show):
    page = show("?tensor=motzkin&tab=inspector&pair=1,1,1&radius=0.01").proved()
    expect(patch(page, "ncm")).to_contain_text("No guarantee")
    expect(patch(page, "oncm")).to_contain_text("All starts return")
    expect(page(".patch-picture[aria-busy]")).to_have_count(0)
    colour, share = commonest_colour(page, "oncm")
    assert share == pytest.approx(1)
    assert commonest_colour(page, "ncm")[0] != colour


def order_shown(page, method):
    page(".player").get_by_role("radio", name=method, exact=True).click()
    return float(page("#step-facts dd").last.text_content())


def test_the_player_estimates_each_order_of_convergence(show):
    page = show("?tab=step")
    expect(page("#step-figure")).to_have_attribute("aria-busy", "false")
    assert [order_shown(page, name) for name in ("NCM", "O–NCM", "HOPM")] == pytest.approx([2, 2, 1], abs=0.15)
    names = page("#step-figure .stage").evaluate("node => node.data.map(trace => trace.name).join()")
    assert all(name in names for name in ("tangent plane", "exact", "NCM: y", "O–NCM: u", "HOPM", "return to"))
    page.enter("#omega-box", "1/8")
    page.enter("#start", "0.8, 0.43, 0.4")
    expect(page.page).to_have_url(re.compile("start=0.8,0.43"))
    assert order_shown(page, "O–NCM") == pytest.approx(1, abs=0.1)
    expect(page(".side .ending")).to_contain_text("1.2247")


def test_the_player_steps_by_button_and_key_and_the_start_can_be_dragged(show):
    page = show("?view=0,0,1&start=1,0.2,0.1&step=0")
    page("#step-forward").click()
    expect(page("#step-count")).to_contain_text("step 1 of")
    page.page.keyboard.press("ArrowRight")
    expect(page("#iterates tr.chosen th")).to_have_text("2")
    page.page.keyboard.press("ArrowLeft")
    expect(page("#step-count")).to_contain_text("step 1 of")
    page("#step-play").click()
    expect(page("#step-count")).to_have_text(re.compile(r"step (\d+) of \1"))
    page.drag(page.place("ncm", 0.195, 0.098), page.place("ncm", -0.5, 0.5))
    expect(page("#start")).to_have_value(re.compile(r"^0\.7\d*, -0\.[45]\d*, 0\.[45]"))
    assert "view=0,0,1" in page.page.url


def test_damped_ncm_stalls_in_the_local_minimum_while_ncm_is_thrown_clear(show):
    page = show("?tensor=kofidis-regalia&field=residual&method=ncm&view=70.3,-29.7,1&start=0.295,0.817,-0.496")
    expect(page.globe("field")).to_have_attribute("aria-label", re.compile("^μ.*f = ½‖g‖²"))
    page.page.mouse.move(*page.place("field", 0, 0))
    expect(page(".tip")).to_have_text("local minimum, f = 2.77×10⁻⁵")
    expect(page("[data-run=ncm]")).to_contain_text("λ =")
    page.page.get_by_label("Newton method").select_option("damped")
    expect(page("[data-run=ncm]")).to_contain_text("stalled")
    expect(page(".trace .ending")).to_contain_text("local minimum")


def test_the_diagram_finds_the_thresholds_and_a_click_sets_omega(show):
    page = show("?tab=bifurcation")
    expect(page("#events button")).to_have_text(["crossing at ω = 1/9", "fold at ω = 1/8"])
    plot = page("[data-slot=diagram] canvas").first
    expect(plot).to_be_visible()
    box = plot.bounding_box()
    page.page.mouse.click(box["x"] + 0.9 * box["width"], box["y"] + 0.7 * box["height"])
    expect(page.status).to_contain_text("1 real eigenpair,")
    page.enter("#omega-box", "0.4")
    page.page.wait_for_function(
        """() => Bokeh.documents.flatMap((each) => [...each.all_models])
          .find((model) => model.name === "values" && model.x_range).x_range.end > 0.4"""
    )
    page.enter("#omega-box", "0.05")
    page("#family").select_option("5")
    expect(page("#events button")).to_contain_text(["ω = 1/25", "ω = 1/24", "ω = 1/16"])
    page("#events button", has_text="1/16").click()
    expect(page("#title")).to_have_text("T_ω, n = 5, ω = 0.0625")


def test_any_tensor_moves_along_a_direction_of_the_users_choice(show):
    page = show("?polynomial=x^2+2y^2+3z^2&tab=bifurcation")
    page.enter("[data-bind=along]", "x^2")
    page.enter("#omega-box", "4")
    expect(page("#pairs tr.pickable th")).to_have_text(["5.0000", "3.0000", "2.0000"])
    page.enter("[data-bind=along]", "x^3")
    expect(page.alert).to_contain_text(re.compile("order|degree"))


def test_the_map_is_recomputed_down_to_a_billionth_and_goes_home(show):
    page = show("?tensor=kofidis-regalia&tab=map&map_view=0.3,0.2,2e-9")
    frame = page("[data-slot=map]")
    expect(frame).to_have_attribute("aria-busy", "false")
    expect(page("#map-shares tbody tr")).to_have_count(3)
    frame.locator("canvas").first.hover(force=True)
    page.page.mouse.wheel(0, -200)
    expect(page("#map-width")).to_have_text(re.compile(r"×10⁻¹⁰|^1\.\d×10⁻⁹"))
    page("#map-home").click()
    expect(page("#map-width")).to_contain_text("The whole sphere")
    expect(page("#map-shares td:last-child").last).not_to_have_text("0.000")
    page("[data-bind=map_colour]").select_option("disagreement")
    expect(page("#map-key")).to_contain_text(re.compile(r"O–NCM and NCM differ: \d\d"))
    page("#map-step").fill("0")
    expect(page("#map-key")).to_contain_text(re.compile(r"differ: 0\D"))
    frame.click()
    expect(page.page).to_have_url(re.compile("start="))


def test_a_click_in_a_blend_takes_the_sample_whose_colour_is_most_like_it(show):
    shown = show().page.evaluate(
        f"""() => {{
          {script("kit/paint.js")}
          const {{ paintBasins, shownAt }} = modules["kit/paint.js"];
          // A chessboard of red and blue, 30 by 20, with one pale purple sample at row 9 and column 14.
          const labels = Int16Array.from({{ length: 600 }}, (_, at) => (at + Math.floor(at / 30)) % 2);
          labels[9 * 30 + 14] = 2;
          const layer = {{ labels, steps: new Uint16Array(600), columns: 30 }};
          const canvas = document.createElement("canvas");
          paintBasins(canvas, layer, ["#ff0000", "#0000ff", "#e040e0"]);
          return [[...canvas.getContext("2d").getImageData(15, 10, 1, 1).data], shownAt(layer, 10 * 30 + 15)];
        }}"""
    )
    red, green, blue, _ = shown[0]
    assert min(red, blue) > green + 100
    assert shown[1] == {"place": 9 * 30 + 14, "mixed": True}


def test_the_relief_shows_the_paths_and_keeps_its_camera(show):
    page = show("?tab=relief")
    figure = page("#relief-figure .stage")
    expect(page("#relief-figure")).to_have_attribute("aria-busy", "false")
    assert {"adaptive HOPM", "NCM", "O–NCM"} <= set(
        figure.evaluate("node => node.data.map(trace => trace.name)")
    )
    eye = "node => Object.values(node._fullLayout.scene._scene.getCamera().eye)"
    first, box = figure.evaluate(eye), figure.bounding_box()
    page.drag((box["x"] + 300, box["y"] + 200), (box["x"] + 400, box["y"] + 180), steps=3)
    # The camera glides on for a moment after the hand.
    turned = figure.evaluate(
        f"""async node => {{
          const eye = {eye};
          for (let last; String(last) !== String(eye(node)); ) {{
            last = eye(node);
            await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 100));
          }}
          return eye(node);
        }}"""
    )
    assert turned != pytest.approx(first, abs=0.05)
    page.enter("#omega-box", "0.2")
    page.page.wait_for_function("node => node.data.at(-1).text.length === 2", arg=figure.element_handle())
    assert figure.evaluate(eye) == pytest.approx(turned, abs=0.05)


def test_enlarged_close_ups_are_large_and_a_click_starts_a_run_of_their_colour(show):
    page = show("?tensor=kofidis-regalia&tab=inspector&pair=0.61,0.436,0.662&enlarged=0").proved()
    close_ups = page.page.get_by_role("img", name=re.compile("^Close-up"))
    expect(close_ups).to_have_count(4)
    page("#enlarge").click()
    expect(page(".app")).to_have_attribute("data-enlarged", "1")
    expect(page(".patch-picture[aria-busy]")).to_have_count(0)
    assert min(each.bounding_box()["width"] for each in close_ups.all()) >= 220
    assert all(commonest_colour(page, globe)[1] < 0.95 for globe in ("hopm", "ncm", "oncm"))
    close_ups.last.click(position={"x": 125, "y": 110})
    expect(page.page).to_have_url(re.compile("start="))
    page("#enlarge").click()
    page.tab("Trace")
    expect(page("[data-run=oncm]")).to_contain_text("λ = 0.2682")


def test_a_formula_has_its_run_its_verdict_and_its_map_where_one_basin_can_be_lit(show):
    page = show("?own=x-0.5tangent_solve(H,g)&globes=mu,oncm,chebyshev,own&method=own&pair=1,1,0.2")
    expect(page("#outcomes li")).to_have_count(5)
    page.tab("Inspector")
    expect(patch(page, "own")).to_contain_text("measured, not proved")
    expect(patch(page, "chebyshev")).to_contain_text("All starts return")
    page.tab("Map")
    expect(page("#map-shares tbody tr")).to_have_count(5)
    page("#map-shares .share-bar > span").first.hover()
    # The first maximum has about a sixth of the ellipse, and the rest turns grey.
    page.page.wait_for_function(
        """canvas => {
          const bytes = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
          let [shown, coloured] = [0, 0];
          for (let at = 0; at < bytes.length; at += 4) {
            shown += bytes[at + 3] > 0;
            coloured += bytes[at + 3] > 0 && Math.abs(bytes[at] - bytes[at + 2]) > 40;
          }
          return coloured / shown > 0.05 && coloured / shown < 0.3;
        }""",
        arg=page("[data-slot=map] .picture").element_handle(),
    )


def test_a_click_on_the_map_starts_from_that_place_and_a_drag_pans_it(show):
    page = show("?tab=map&map_view=0,0,1")
    frame = page("[data-slot=map]")
    expect(frame).to_have_attribute("aria-busy", "false")
    box = frame.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    # Near its middle, (1, 0, 0), the map's units are radians.
    page.page.mouse.click(x + box["width"] / 5, y - box["width"] / 10)
    expect(page.page).to_have_url(re.compile(r"start=0\.97\d*,0\.(19|2)\d*,0\.(09|1)"))
    page.drag((x, y), (x - box["width"] / 4, y), steps=2)
    expect(page.page).to_have_url(re.compile(r"map_view=0\.2[45]\d*,0,1"))


def test_the_inspector_says_when_its_pair_is_gone_and_gives_reasons_on_request(show):
    page = show("?omega=0.1&tab=inspector&pair=1,1,0.4").proved()
    expect(page("#pair-name")).to_contain_text("saddle")
    expect(patch(page, "hopm").locator(".reason")).to_be_hidden()
    page("#inspector-details").click()
    expect(patch(page, "hopm").locator(".reason")).to_be_visible()
    page("#inspector-details").click()
    page("#radius-slider").press("End")
    expect(page.page).to_have_url(re.compile(r"radius=1\b"))
    expect(page("#swapped")).to_be_hidden()
    page.enter("#omega-box", "0.2")
    expect(page("#swapped")).to_contain_text("The saddle that you chose is gone")
