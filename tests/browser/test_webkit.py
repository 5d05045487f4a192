"""One walk through the dashboard in WebKit, where its driver is installed."""

from tests.browser.webkit import needs_webkit, webkit

SHARP = "all('.ball[aria-busy=false]').length === 4"
GAP = "all('.tabs')[0].getBoundingClientRect().left - all('#pairs')[0].getBoundingClientRect().right"
# A menu's text, as a share of the room for it. That is known to a pixel, and only if the menu is not native.
FULLEST_MENU = """Math.max(...all('.globe-title select').map((menu) => {
  const [style, context] = [getComputedStyle(menu), document.createElement('canvas').getContext('2d')];
  context.font = `${style.fontSize} ${style.fontFamily}`;
  const room = menu.clientWidth + 1 - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  return style.appearance === 'none' ? context.measureText(menu.selectedOptions[0].text).width / room : 99;
}))"""


@needs_webkit
def test_the_dashboard_draws_fits_and_follows_a_change_in_webkit(server, tmp_path):
    with webkit(1366, 768) as window:
        window.go_to(f"{server.url}?tensor=kolda-mayo")
        window.until(f"{SHARP} && all('#count')[0].textContent === '7 real eigenpairs'")
        window.value("(window.faults = [], addEventListener('error', ({ message }) => faults.push(message)))")
        assert min(window.value("all('.ball').slice(0, 4).map((ball) => ball.clientWidth)")) > 220
        assert window.value(FULLEST_MENU) <= 1
        assert 8 < window.value(GAP) < 10
        window.value("all('#pairs tbody button')[2].click()")
        window.until("all('[data-patch=oncm] .reach').length")
        assert 8 < window.value(GAP) < 10
        window.value(
            "all('#omega-box').map((box) => (box.value = '10', box.dispatchEvent(new Event('change'))))"
        )
        window.until(f"{SHARP} && all('#count')[0].textContent !== '7 real eigenpairs'")
        (tmp_path / "webkit.png").write_bytes(window.screenshot())
        assert window.value("faults") == []
