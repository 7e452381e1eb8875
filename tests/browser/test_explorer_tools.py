"""Pins, values, the notice of what runs off a plot, and the saved picture."""

import io

import numpy as np
import pytest
from browser.explorer_page import GALLERY, MARKUP, bare_page, drawing, every_layer, made, press
from browser.waiting import expect
from PIL import Image, ImageChops, ImageColor

import tsbook as ts
from tsbook.display.palette import DARK, LIGHT
from tsbook.explore import Panel, Scene, Slider


@pytest.fixture
def show(reader, tmp_path):
    def opened(*explorers, **options):
        return reader(bare_page(tmp_path / "page.html", ("a", *explorers)), **options).locator(".tsx")

    return opened


def slide(figure, name, value):
    figure.locator(f"input[name={name}]").fill(str(value))


def said(figure):
    return figure.locator("[aria-live]").text_content()


def corners(path):
    outline = path.get_attribute("d").removeprefix("M")
    return np.array([point.split(",") for point in outline.split("L")], float)


def test_a_pin_keeps_the_curves_that_change_until_it_is_cleared(show):
    figure = show(ts.explore.forecast())
    ghosts = figure.locator(".tsx-ghosts").first
    before = corners(figure.locator(".tsx-plot .tsx-bold"))
    press(figure, "Pin")
    assert ghosts.locator("path").count() == 0
    slide(figure, "phi1", -0.5)
    np.testing.assert_array_equal(corners(ghosts.locator(".tsx-bold")), before)
    assert float(ghosts.locator(".tsx-bold").evaluate("path => getComputedStyle(path).strokeOpacity")) < 0.5
    assert ghosts.locator(".tsx-data").count() == 0
    expect(figure.locator(".tsx-pins")).to_have_text("Pinned: φ = 0.80.")

    for phi in (0.1, 0.2, 0.2, 0.3, 0.4):
        slide(figure, "phi1", phi)
        press(figure, "Pin")
    press(figure, "Reset")
    expect(figure.locator(".tsx-pins")).to_have_text("Pinned: φ = 0.10; φ = 0.20; φ = 0.30; φ = 0.40.")
    assert ghosts.locator(".tsx-bold").count() == 4
    press(figure, "Clear pins")
    assert figure.locator(".tsx-ghosts path").count() == 0
    expect(figure.get_by_role("button", name="Pin", exact=True)).to_be_focused()


def test_the_keys_read_values_aloud(show):
    figure = show(ts.explore.forecast(ts.ARIMA([0.5]), [0, 1, -1, 2, 0, 1, -2, 0, 1, 2], horizon=2))
    keyboard = figure.page.keyboard

    def after(*keys):
        for key in keys:
            keyboard.press(key)
        return said(figure)

    # An AR(1) from y = 2: two steps on, 0.5 +- 1.96 sqrt(1.25); in the long run, +- 1.96 / sqrt(0.75).
    long_run = "long-run interval −2.263 and 2.263."
    assert after("Tab", "ArrowRight").endswith(f", data 1.000, {long_run}")
    assert after("End").endswith(f", interval −1.691 to 2.691, forecast 0.500, {long_run}")
    assert after("ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight") == "lag 3, ψ weights 0.125."
    assert after("Shift+ArrowRight", "ArrowLeft").startswith("lag 12, ")
    after("Escape")
    expect(figure.locator(".tsx-readout:visible")).to_have_count(0)
    after("Tab")
    expect(figure.get_by_label("φ", exact=True)).to_be_focused()

    press(figure, "Pin")
    slide(figure, "phi1", 0.9)
    figure.locator(".tsx-plot").nth(1).press("Home")
    assert after("ArrowRight", "ArrowRight") == "lag 2, ψ weights 0.810 (pinned 0.250)."


def test_the_pointer_reads_the_nearest_point(show):
    figure = show(ts.explore.arma(phi1=1, phi2=-0.5))
    triangle, roots, _, acf, _ = figure.locator(".tsx-plot").all()

    def reading(plot, x, y):
        plot.hover(position={"x": x, "y": y})
        return plot.locator(".tsx-readout > span").all_text_contents()

    def marks(plot, shape):
        outline = plot.locator(f"svg[role=img] .tsx-{shape}").first.get_attribute("d")
        return [np.array(piece.split("m")[0].split(","), float) for piece in outline.split("M")[1:]]

    # rho_1 = 1 / 1.5, so rho_2 = 1/6. The inverse roots are (1 +- i) / 2.
    assert reading(acf, marks(acf, "dot")[1][0] + 3, 20) == ["lag 2", "ACF 0.167"]
    assert reading(roots, *marks(roots, "cross")[0]) == ["real 0.5", "AR −0.500 and 0.500"]
    expect(acf.locator(".tsx-readout")).to_be_hidden()
    top = corners(triangle.locator("svg[role=img] .tsx-region").first)[1]
    place = [float(text.split()[1].replace("−", "-")) for text in reading(triangle, *top)]
    assert place == pytest.approx([0, 1], abs=0.03)


def test_months_and_quarters_are_read_as_dates(show):
    panels = [Panel().line(ts.load(name)) for name in ("airline", "gnp")]
    figure = show(ts.explore.sweep(lambda a: Scene(*panels), a=(0, 1, 1)))
    heard = []
    for key in ("Tab", "ArrowRight", "End", "ArrowDown", "ArrowRight"):
        figure.page.keyboard.press(key)
        heard.append(said(figure).split(",")[0])
    assert heard == [
        "month Jan 1949",
        "month Feb 1949",
        "month Dec 1960",
        "quarter 1947 Q1",
        "quarter 1947 Q2",
    ]


def test_a_sweep_reads_bars_lines_between_their_points_and_extreme_sizes(show):
    def draw(size):
        bars = Panel("Bars", "x", y_limits=(0, 1)).histogram([0.5, 1.5, 1.5, 1.5], [0, 1, 2], label="sample")
        bars.line([0, 2], [0, 0.4], colour="forecast", label="law")
        large = Panel("Large").line([1.234e12 * size, 2e12])
        return Scene(bars, large, Panel("Small", log_y=True).line([4.56e-11, 1]))

    figure = show(ts.explore.sweep(draw, size=(1, 2, 1)))
    heard = []
    for key in ("Tab", "ArrowRight", "ArrowDown", "ArrowDown"):
        figure.page.keyboard.press(key)
        heard.append(said(figure))
    assert heard[1:] == [
        "x 0.5, sample 0.250, law 0.100.",
        "x 0, Large 1.234 × 10¹².",
        "x 0, Small 4.56 × 10⁻¹¹.",
    ]


def test_a_forecast_that_leaves_the_plot_is_announced_and_the_axes_can_be_fitted(show):
    figure = show(ts.explore.forecast())
    plot = figure.locator(".tsx-plot").first
    ticks = plot.locator("text").all_text_contents

    def inside():
        heights = corners(plot.locator("svg[role=img] .tsx-band"))[:, 1]
        return heights.min() > 0 and heights.max() < plot.bounding_box()["height"] - 30

    first = ticks()
    assert inside() and not figure.locator(".tsx-notice:visible, .tsx-arrows").count()
    slide(figure, "phi1", 1.1)
    assert not inside() and ticks() == first
    expect(plot.locator(".tsx-notice")).to_have_text("Off the plot: interval, forecast.Fit axes")
    assert plot.locator(".tsx-arrows").count() == 2 and "off the plot in: Forecast" in said(figure)

    press(plot, "Fit axes")
    fitted = ticks()
    assert inside() and fitted != first and not plot.locator(".tsx-arrows").count()
    slide(figure, "phi1", 1.05)
    assert ticks() == fitted
    press(plot, "Restore axes")
    assert ticks() == first
    press(plot, "Fit axes")
    press(figure, "Reset")
    assert ticks() == first and not figure.locator(".tsx-notice:visible").count()


def test_a_forecast_that_outruns_the_time_axis_is_announced_but_a_chosen_stretch_is_not(show):
    forecast = Panel("Forecast", y_limits=(-9, 9)).line("future_time", "forecast_path")
    stretch = Panel("Stretch", x_limits=(50, 60), y_limits=(-9, 9)).line("time", "y")
    figure = show(
        ts.explore.from_model(Scene(forecast, stretch), ts.ARIMA([0.5]), horizon=Slider(1, 50, 1, 10))
    )
    assert not figure.locator(".tsx-notice:visible").count()
    slide(figure, "horizon", 50)
    assert figure.locator(".tsx-notice:visible").count() == 1
    press(figure, "Fit axes")
    assert (
        corners(figure.locator(".tsx-line").first)[-1, 0]
        < figure.locator(".tsx-plot").first.bounding_box()["width"]
    )


def test_fitted_axes_give_way_to_another_series(show):
    figure = show(ts.explore.arima_forecast(d=2, horizon=60))
    plot = figure.locator(".tsx-plot").first
    press(plot, "Fit axes")
    figure.get_by_role("radio", name="lake_huron").check()
    plain = show(ts.explore.arima_forecast(d=2, horizon=60, series="lake_huron")).locator(".tsx-plot").first
    assert plot.locator("text").all_text_contents() == plain.locator("text").all_text_contents()


# Notes the words that go on to any canvas, and leaves them to be drawn.
NOTE_WORDS = """() => {
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    (window.written ??= []).push(text);
    fillText.call(this, text, ...place);
  };
}"""


def saved(figure):
    with figure.page.expect_download() as download:
        press(figure, "Save picture")
    return download.value.suggested_filename, Image.open(download.value.path()).convert("RGBA")


@pytest.mark.parametrize(("theme", "palette", "paper"), [("light", LIGHT, "#fff"), ("dark", DARK, "#161b22")])
def test_the_picture_has_the_colours_labels_and_settings(show, theme, palette, paper):
    figure = show(ts.explore.forecast(y=ts.load("hormone").rename("dose")), width=360)
    figure.page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    figure.page.evaluate(NOTE_WORDS)
    press(figure, "Pin")
    slide(figure, "phi1", 0.3)
    before = drawing(figure)
    name, picture = saved(figure)
    assert (name, picture.width, picture.getextrema()[3]) == ("forecasting.png", 1600, (255, 255))
    counts = {colour[:3]: count for count, colour in picture.getcolors(10**6)}
    assert max(counts, key=counts.get) == ImageColor.getrgb(paper)
    assert all(
        counts[ImageColor.getrgb(colour)] > 300 for colour in (palette.data, palette.forecast, palette.ma)
    )
    text = " ".join(figure.page.evaluate("written"))
    for part in (
        "dose",
        "steps ahead",
        "long-run interval",
        "φ = 0.30",
        "Pinned: φ = 0.80.",
        "ts.ARIMA(phi=[0.3],",
    ):
        assert part in text
    assert drawing(figure) == before and figure.count() == 1


def test_every_explorer_can_be_pinned_and_read(show):
    for figure in show(*made().values()).all():
        figure.locator(".tsx-plot").last.press("End")
        expect(figure.locator(".tsx-readout b").nth(1)).to_be_visible()
        assert not figure.locator(".tsx-notice:visible").count(), "an explorer should open with room to spare"
        press(figure, "Pin")
        slider = figure.get_by_role("slider").first
        slider.press("End") if slider.count() else press(figure, "Next series")
        assert figure.locator(".tsx-ghosts path").count()


def test_every_kind_of_layer_is_saved_under_a_safe_name(show):
    odd = ts.explore.sweep(every_layer, title=f"../{MARKUP}", phi=(0, 0.5, 0.5), n=[20, 60])
    for figure in show(ts.explore.playground(), ts.explore.likelihood(), odd).all():
        name, picture = saved(figure)
        assert len(picture.getcolors(10**6)) > 100
    assert name == "script-b-id-loose-5-phi1-6-b.png"


CROSSED_WORDS = """figure => [...figure.querySelectorAll("text.tsx-tinted")].filter((words) => {
  const { left, right, top, bottom } = words.getBoundingClientRect();
  const within = ({ x, y }, reach) => Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom)) <= reach;
  const along = (path) => Array.from({ length: path.getTotalLength() }, (_, k) => path.getPointAtLength(k).matrixTransform(path.getScreenCTM()));
  const plot = words.closest(".tsx-plot");
  const handle = plot.querySelector(".tsx-handle")?.getBoundingClientRect();
  return [...plot.querySelectorAll(".tsx-line")].flatMap(along).some((point) => within(point, 0))
    || (handle && within({ x: handle.x + handle.width / 2, y: handle.y + handle.height / 2 }, 7.5));
}).map((words) => words.textContent)"""  # noqa: E501


def test_on_a_phone_no_curve_or_handle_starts_on_the_words_in_a_plot(show):
    figures = show(*(getattr(ts.explore, name)() for name in GALLERY), width=360)
    expect(figures.locator("text.tsx-tinted").first).to_be_visible()
    assert [words for figure in figures.all() for words in figure.evaluate(CROSSED_WORDS)] == []


@pytest.mark.parametrize(
    ("panel", "start"), [(1, {}), (0, {"phi1": 0, "theta1": -1}), (0, {"phi1": -1, "theta1": 0})]
)
def test_a_handle_on_the_edge_or_beyond_it_is_seen_and_leaves_the_axes_labels_clear(show, panel, start):
    plot = show(ts.explore.likelihood(**start), width=390).locator(".tsx-plot").nth(panel)
    shown, hidden = (
        Image.open(io.BytesIO(plot.screenshot(style=f".tsx-handle {{ visibility: {state} }}"))).convert("RGB")
        for state in ("visible", "hidden")
    )
    painted, origin = ImageChops.difference(shown, hidden), plot.bounding_box()
    assert painted.getbbox()
    for label in plot.locator("svg text").all():
        box = label.bounding_box()
        left, top = box["x"] - origin["x"], box["y"] - origin["y"]
        inside = (left + 1, top + 1, left + box["width"] - 1, top + box["height"] - 1)
        assert not painted.crop(inside).getbbox(), label.text_content()
