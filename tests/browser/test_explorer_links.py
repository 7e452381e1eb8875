"""A link restores one explorer's settings, in this edition or a later one."""

import pytest
from browser.explorer_page import bare_page, find, made, press, value, words
from browser.waiting import expect

import tsbook as ts

NO_CLIPBOARD = "Object.defineProperty(navigator, 'clipboard', { value: undefined, configurable: true }); 0"


def link_of(figure):
    """As a reader gets it where there is no clipboard."""
    figure.page.evaluate(NO_CLIPBOARD)
    press(figure, "Copy link")
    return figure.get_by_label("The link").input_value()


def phis(page):
    return [float(slider.input_value()) for slider in page.locator("input[name=phi1]").all()]


def another_value(control):
    if control["kind"] == "slider":
        return round(control["high"] - 3 * control["step"], 9)
    if control["kind"] == "choice":
        return control["options"][1 if control["start"] == control["options"][0] else 0]
    return {"switch": not control["start"], "shuffle": 77}.get(control["kind"], control["start"])


def test_every_explorers_link_carries_every_setting(reader, tmp_path):
    starting, moved = made(), made()
    for explorer in moved.values():
        for control in explorer._spec["controls"]:
            setattr(explorer, control["name"], another_value(control))
    pages = [
        reader(bare_page(tmp_path / file, *[(name.replace("_", ""), each) for name, each in held.items()]))
        for file, held in (("moved.html", moved), ("start.html", starting))
    ]
    for name, explorer in moved.items():
        pages[1].goto(link_of(find(pages[0], name)).replace("moved.html", "start.html"))
        expect(find(pages[1], name)).to_be_focused()
        expect(find(pages[1], name).locator(".tsx-plot").first).to_be_in_viewport()
        assert words(find(pages[1], name)) == explorer.sentence != starting[name].sentence, name


def test_a_link_finds_its_explorer_among_twins_and_in_later_editions(reader, tmp_path):
    first, second, new = (ts.explore.sample_acf(phi1=phi) for phi in (0.1, 0.2, 0.3))
    file = bare_page(tmp_path / "page.html", ("a", first, second), ("b", second, second))
    page, links = reader(file), []
    for figure in page.locator(".tsx").all():
        figure.locator("input[name=phi1]").fill("-0.5")
        links.append(link_of(figure))

    def opened(link):
        page.goto("about:blank")
        page.goto(link)
        return phis(page)

    assert [opened(link).index(-0.5) for link in links] == [0, 1, 2, 3]
    # Figures are added, and the section gets another heading.
    bare_page(file, ("intro", ts.explore.arma(), new), ("renamed", new, first))
    assert opened(links[0]) == [1, 0.3, 0.3, -0.5]
    # The explorer starts elsewhere.
    bare_page(file, ("intro", new), ("a", new))
    assert opened(links[0]) == [0.3, -0.5]
    # It has gone, so the link leads to its section.
    bare_page(file, ("intro", ts.explore.arma()), ("a", ts.explore.arma()))
    assert opened(links[0]) == [1, 1]
    expect(page.locator("#a")).to_be_in_viewport()


def test_a_link_opens_the_fold_that_hides_its_explorer(reader, tmp_path):
    file = bare_page(tmp_path / "page.html", ("a", ts.explore.sample_acf()))
    link = link_of(reader(file).locator(".tsx"))
    file.write_text(
        file.read_text("utf-8").replace("<tsbook-explorer>", "<details><tsbook-explorer>"), "utf-8"
    )
    expect(reader(link).locator(".tsx-plot").first).to_be_in_viewport()


def test_unsound_values_are_ignored_and_the_rest_are_used(reader, tmp_path):
    explorer = ts.explore.spectrum(series="simulated")
    file = bare_page(tmp_path / "page.html", ("a", explorer), ("b", ts.explore.flatten()))
    page = reader(file)
    figure = page.locator(".tsx").first
    explorer.theta1 = 0.5
    unsound = [
        "",
        "NaN",
        "Infinity",
        "1e999",
        "-3e9",
        "0x1",
        "null",
        "[1]",
        "%",
        "%E0%A4",
        "<img src=x>",
        "toString",
    ]
    for text in unsound:
        page.goto("about:blank")
        settings = "&".join(f"{name}={text}" for name in ("phi1", "span", "series", "seed", "__proto__", "n"))
        page.goto(f"{file.as_uri()}#explorer=the-spectrum/{text}&{settings}&theta1=0.5")
        assert words(figure) == explorer.sentence, text
    page.goto(f"{file.as_uri()}#explorer=the-spectrum&span=7.9&phi1=0.123456&seed=1000000001")
    expect(figure.get_by_label("Span")).to_have_value("7")  # the nearest step, as a span must be odd
    assert link_of(figure).endswith("&phi1=0.12&phi2=-0.4&theta1=0&span=7&series=simulated&seed=0")


def test_rounding_loses_neither_a_sliders_end_nor_a_start_between_its_steps(reader, tmp_path):
    scene = ts.explore.Scene(ts.explore.Panel().stems(1, "acf"))
    explorer = ts.explore.from_model(scene, phi1=(0, 0.9, 0.1, 1 / 3), sigma=(0.1 + 0.2, 1, 0.1))
    file = bare_page(tmp_path / "page.html", ("a", explorer))
    page = reader(f"{file.as_uri()}#explorer=explorer&phi1=0.33333334&sigma=0.3")
    assert page.locator(".tsx-call").text_content() == "ts.ARIMA(phi=[0.333333], sigma2=0.09)"


@pytest.mark.parametrize("size", [1, 1e-12])
def test_a_sweep_may_have_any_names_words_and_units(reader, tmp_path, size):
    def draw(explorer, kind):
        return ts.explore.Scene(
            ts.explore.Panel().line([0, explorer]), sentence=f"{explorer / size:.1f} {kind}"
        )

    options = ["plain", "a&b=c #d/é+%"]
    sweep = ts.explore.sweep(draw, title="φ & θ / 100%", explorer=(0, size, size / 10), kind=options)
    figure = reader(bare_page(tmp_path / "page.html", ("a", sweep))).locator(".tsx")
    figure.get_by_role("slider").press("ArrowRight")
    figure.get_by_role("radio").last.check()
    restored = reader(link_of(figure)).locator(".tsx")
    assert words(restored) == f"0.6 {options[1]}"
    assert value(restored, "explorer") == pytest.approx(0.6 * size, rel=1e-9, abs=0)


def test_the_quiz_gives_away_its_answer_in_neither_the_link_nor_the_call(reader, tmp_path):
    figure = reader(bare_page(tmp_path / "page.html", ("a", ts.explore.name_the_model()))).locator(".tsx")
    question = words(figure)
    assert "ARIMA" not in figure.text_content()
    press(figure, "MA(1)")
    expect(figure.locator(".tsx-call")).to_have_text("ts.ARIMA(phi=[1.2, -0.6])")
    assert words(reader(link_of(figure)).locator(".tsx")) == question


def test_back_and_reload_bring_back_the_controls_their_plot_and_the_pins(reader, tmp_path):
    explorer = ts.explore.arima_forecast()
    file = bare_page(tmp_path / "page.html", ("a", explorer))
    (tmp_path / "other.html").write_text("Another page")
    page = reader(file)
    figure, opening = page.locator(".tsx"), explorer.sentence
    press(figure, "Pin")
    figure.get_by_role("switch").uncheck()
    figure.get_by_label("Horizon").fill("12")
    explorer.drift, explorer.horizon = False, 12
    before = figure.text_content().replace("Pinned. Move a control to compare.", "")
    page.goto((tmp_path / "other.html").as_uri())
    for load_again in (page.go_back, page.reload):
        load_again()
        assert words(figure) == explorer.sentence and figure.text_content() == before
        assert value(figure, "horizon") == 12 and not figure.get_by_role("switch").is_checked()
    page.goto((tmp_path / "other.html").as_uri())
    page.goto(file.as_uri())
    assert words(figure) == opening and figure.get_by_role("switch").is_checked()


def test_a_link_carries_its_pins_and_is_not_followed_again_on_back(reader, tmp_path):
    file = bare_page(tmp_path / "page.html", ("a", ts.explore.sample_acf()), ("b", ts.explore.arma()))
    sent = reader(file).locator("#a .tsx")
    for phi in ("0.1", "-0.4"):
        sent.locator("input[name=phi1]").fill(phi)
        press(sent, "Pin")
    sent.locator("input[name=phi1]").fill("0.9")
    page = reader(link_of(sent))
    figure = page.locator("#a .tsx")
    expect(figure.locator(".tsx-pins")).to_have_text("Pinned: φ = 0.10; φ = −0.40.")
    assert figure.locator(".tsx-ghosts").first.inner_html() == sent.locator(".tsx-ghosts").first.inner_html()

    figure.locator("input[name=phi1]").fill("0.3")
    page.evaluate("location.hash = 'b'")
    page.evaluate("new Promise(done => { onhashchange = () => setTimeout(done); history.back(); })")
    assert value(figure, "phi1") == 0.3


def test_a_pin_is_not_drawn_on_the_axes_of_another_series(reader, tmp_path):
    def draw(name):
        return ts.explore.Panel().line(ts.load(name))

    sweep = ts.explore.sweep(draw, name=["lake_huron", "sunspots"])
    page = reader(bare_page(tmp_path / "page.html", ("a", ts.explore.arima_forecast(), sweep)))
    for figure in page.locator(".tsx").all():
        press(figure, "Pin")
        figure.get_by_role("radio").nth(1).check()
        assert figure.locator(".tsx-ghosts path").count() == 0
        expect(figure.locator(".tsx-pins")).to_contain_text("not drawn")
    figure = page.locator(".tsx").first
    figure.get_by_role("radio").first.check()
    figure.get_by_label("Horizon").fill("5")
    assert figure.locator(".tsx-ghosts path").count() > 0


@pytest.mark.parametrize("size", [(844, 390), (568, 320), (480, 300)])
def test_on_a_phone_held_sideways_no_control_covers_a_plot(reader, tmp_path, size):
    page = reader(bare_page(tmp_path / "page.html", ("a", ts.explore.playground())))
    page.set_viewport_size({"width": size[0], "height": size[1]})
    expect(page.locator(".tsx")).to_contain_class("tsx-reached")
    for plot in page.locator(".tsx-plot").all():
        plot.scroll_into_view_if_needed()
        drawn, controls = plot.bounding_box(), page.locator(".tsx-controls").bounding_box()
        is_beside = controls["x"] >= drawn["x"] + drawn["width"]
        assert is_beside or controls["y"] >= drawn["y"] + drawn["height"]
        assert is_beside == (size[0] > 500)
