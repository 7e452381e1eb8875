"""The explorers on a built page opened from disk, by mouse, keyboard and touch."""

import numpy as np
import pytest
from browser.explorer_page import MARKUP, build_page, drawing, find, made, press, value, words
from browser.pages import barriers
from browser.waiting import expect

import tsbook as ts


@pytest.fixture
def explorers():
    return made()


@pytest.fixture(scope="module")
def chapter(tmp_path_factory):
    return build_page(tmp_path_factory.mktemp("explorers"))


def test_each_slider_redraws_and_shows_pythons_words_and_reset_undoes_it(reader, chapter, explorers):
    page = reader(chapter)
    for name, explorer in explorers.items():
        figure = find(page, name)
        first = words(figure)
        assert first == explorer.sentence
        for control in [control for control in explorer._spec["controls"] if control["kind"] == "slider"]:
            before, target = drawing(figure), round(control["high"] - 3 * control["step"], 6)
            figure.get_by_label(control["label"], exact=True).fill(f"{target:g}")
            setattr(explorer, control["name"], target)
            assert words(figure) == explorer.sentence, (name, control["name"])
            assert drawing(figure) != before, (name, control["name"])
        figure.get_by_role("button", name="Reset").dispatch_event("click")
        assert words(figure) == first


def test_the_forecast_is_drawn_where_the_library_puts_it(reader, chapter, explorers):
    figure = find(reader(chapter), "named")
    figure.get_by_label("φ", exact=True).fill("-0.6")
    figure.get_by_label("θ", exact=True).fill("1.3")
    y = ts.load("hormone")
    expected = ts.ARIMA([-0.6], [1.3], mean=y.mean(), sigma2=0.36 * y.var()).forecast(y, 30)
    assert f"is {expected.mean.iloc[0]:.3f}, with standard error {expected.se.iloc[0]:.3f}" in words(figure)

    def heights(selector):
        outline = figure.locator(f".tsx-plot {selector}").first.get_attribute("d")
        return [float(point.split(",")[1]) for point in outline.split("L")]

    # The drawn data fix the scale, which must then put the forecast in place too.
    scale = np.polynomial.Polynomial.fit(y, heights(".tsx-data .tsx-line"), 1)
    np.testing.assert_allclose(heights(".tsx-bold")[1:], scale(expected.mean.to_numpy()), atol=0.1)
    np.testing.assert_allclose(heights(".tsx-band")[1:31], scale(expected.lower.to_numpy()), atol=0.1)


def test_every_kind_of_control_works_by_keyboard(reader, chapter, explorers):
    page = reader(chapter)
    figure = find(page, "arma")
    figure.get_by_role("button", name="arrow keys").focus()
    for key in ("ArrowRight", "Shift+ArrowUp", "Tab", "ArrowRight", "Tab", "End"):
        page.keyboard.press(key)
        if key == "Shift+ArrowUp":
            assert (value(figure, "phi1"), value(figure, "phi2")) == (1.01, -0.4)
    assert (value(figure, "phi1"), value(figure, "phi2")) == (1.02, 1.2)
    assert words(figure).startswith("Not stationary")

    figure, twin = find(page, "arima_forecast"), explorers["arima_forecast"]
    figure.get_by_role("radio", name="usd_gbp").focus()
    for key in ("ArrowRight", "Tab", "Tab", "ArrowRight", "Tab", "Space"):
        page.keyboard.press(key)
    twin.series, twin.D, twin.drift = "airline", 1, False
    assert words(figure) == twin.sentence
    figure.get_by_role("radio", name="lake_huron").check()
    expect(figure.get_by_label("Seasonal Θ", exact=True)).to_be_disabled()

    figure = find(page, "name_the_model")
    figure.get_by_role("button", name="AR(2)").press("Enter")
    figure.get_by_role("button", name="MA(1)", exact=True).press("Enter")  # too late to change the answer
    assert words(figure).startswith("Right: AR(2).")
    figure.get_by_role("button", name="Next series").press("Enter")
    assert words(figure).startswith("Lags outside") and words(figure).endswith("1 out of 1.")


def test_a_click_in_the_triangle_moves_the_point_there(reader, chapter):
    figure = find(reader(chapter), "arma")
    figure.locator("svg text", has_text="real").first.click()
    assert (value(figure, "phi1"), value(figure, "phi2")) == pytest.approx((0, 0.3), abs=0.04)


def test_a_finger_drags_the_point_and_a_slider_and_the_page_stays_put(reader, chapter):
    page = reader(chapter, width=390, has_touch=True, is_mobile=True)
    figure, screen = find(page, "arma"), page.context.new_cdp_session(page)
    figure.evaluate("figure => figure.scrollIntoView({behavior: 'instant'})")
    top = page.evaluate("scrollY")

    def swipe(target, right, down):
        box = target.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for step in range(5):
            point = {"x": x + right * step / 4, "y": y + down * step / 4}
            screen.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(figure.locator(".tsx-handle"), -40, -40)
    assert value(figure, "phi1") < 0 < value(figure, "phi2")
    swipe(figure.get_by_label("θ₁", exact=True), 50, 0)
    assert value(figure, "theta1") > 0.8
    assert page.evaluate("scrollY") == top


def test_on_a_small_phone_the_sliders_stay_in_view_with_the_first_panel(reader, chapter, explorers):
    page = reader(chapter, width=360)
    page.set_viewport_size({"width": 360, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    for name in explorers:
        figure = find(page, name)
        figure.evaluate("figure => figure.scrollIntoView({behavior: 'instant'})")
        expect(figure.locator(".tsx-controls")).to_have_css("position", "sticky")
        panel, controls = (
            figure.locator(part).first.bounding_box() for part in (".tsx-panel", ".tsx-controls")
        )
        assert 0 <= panel["y"] < panel["y"] + panel["height"] <= controls["y"] <= 641 - controls["height"], (
            name
        )


def test_a_link_works_in_the_book_and_leaves_other_addresses_alone(reader, chapter):
    page = reader(f"{chapter.as_uri()}#arma", permissions=["clipboard-read", "clipboard-write"])
    figure = find(page, "named")
    figure.get_by_label("φ", exact=True).fill("-0.6")
    press(figure, "Copy link")
    expect(figure.locator(".tsx-message")).to_have_text("The link is copied.")
    assert page.url.endswith("#arma")

    other = reader(page.evaluate("navigator.clipboard.readText()"), width=390)
    assert (value(find(other, "named"), "phi1"), value(find(other, "forecast"), "phi1")) == (-0.6, 0.8)
    expect(find(other, "named").locator(".tsx-plot").first).to_be_in_viewport(ratio=1)
    other.evaluate("location.hash = 'arma'")
    expect(other.locator("#arma h2")).to_be_in_viewport()
    other.evaluate("location.hash = 'token=abc'")
    other.wait_for_function("localStorage.getItem('tsbook-token') === 'abc'")
    assert value(find(other, "named"), "phi1") == -0.6


def test_a_tap_reads_a_value_and_the_readout_fits_a_phone(reader, chapter):
    page = reader(chapter, width=360, has_touch=True, is_mobile=True)
    figure = find(page, "forecast")
    plot = figure.locator(".tsx-plot").nth(2)
    plot.tap(position={"x": 130, "y": 60})
    expect(plot.locator(".tsx-readout")).to_contain_text("limit 1.667")  # 1 / sqrt(1 - 0.8^2)
    assert page.evaluate("document.documentElement.scrollWidth <= 360")
    figure.locator(".tsx-sentence").tap()
    expect(plot.locator(".tsx-readout")).to_be_hidden()


def test_a_readers_text_stays_text(reader, chapter):
    page = reader(chapter)
    find(page, "sweep").locator(".tsx-plot").first.press("End")
    expect(find(page, "sweep").locator(".tsx-readout").first).to_contain_text(MARKUP)
    assert page.locator("#loose, .tsx mjx-container").count() == 0
    expect(find(page, "named").locator("svg text", has_text="</script><b")).to_be_visible()
    expect(find(page, "sweep").locator(".tsx-equation")).to_have_text(MARKUP)
    assert words(find(page, "sweep")).startswith(MARKUP)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_fault(reader, chapter, scheme):
    page = reader(chapter, color_scheme=scheme)
    for name in ("forecast", "playground"):  # with every tool in use
        figure = find(page, name)
        press(figure, "Pin")
        figure.locator("input[name=phi1]").fill("1.1")
        figure.locator(".tsx-plot").first.press("End")
    assert barriers(page, ".tsx", ("minor", "moderate", "serious", "critical")) == []
    colour = find(page, "arma").evaluate("figure => getComputedStyle(figure).backgroundColor")
    assert (colour == "rgb(255, 255, 255)") == (scheme == "light")
