"""Every number that the page computes, held against the library's."""

import itertools
import json
import re

import numpy as np
import pytest

import tsbook as ts
from tsbook.explore import engines, page, text
from tsbook.explore.quantities import FORMULAS

TOLERANCE = 1e-9
# Steps on the way to other quantities, which the two languages hold in different forms.
WORKING = {
    "ar_factors",
    "ma_factors",
    "unit_model",
    "differences",
    "centred",
    "fitted",
    "ahead",
    "responses",
    "ar_roots",
    "ma_roots",
}
ROOTS = {f"{side}_{part}" for side in ("ar", "ma") for part in ("real", "imaginary", "radius")}
COMPUTE = """
function compute(spec, values) {
  const q = quantitiesOf(inputsOf(spec, values).inputs);
  const scene = resolve(spec.scene, q);
  const markup = scene.panels.flatMap((panel) => [170, 800].map((width) => frameOf(panel, width))
    .map((frame) => axesMarkup(panel, frame) + panel.layers.map((layer) => layerMarkup(layer, frame))));
  for (const panel of scene.panels) {
    const overflow = overflowOf(panel, frameOf(panel, 400), {});
    const fitted = frameOf({ ...panel, ...fittedLimits(panel, overflow) }, 400);
    const last = pointsWithin(panel, panel.x_limits).at(-1)?.x ?? 0;
    markup.push(arrowsMarkup(overflow, frameOf(panel, 400)), axesMarkup(panel, fitted));
    markup.push(...readingsAt(panel, last).map(({ text }) => text));
  }
  const words = [scene.equation, scene.warning, scene.sentence, ...scene.panels.map((panel) => panel.note)];
  const faults = markup.join().match(/NaN|Infinity|undefined|null/g);
  return { quantities: { ...q }, words, faults, call: modelCall(q) };
}
"""
UNIT_AND_CANCELLING = [
    {"phi1": 1, "phi2": 0, "theta1": 0},
    {"phi1": -1, "phi2": 0, "theta1": 1},
    {"phi1": 0.99, "phi2": 0, "theta1": -1},
    {"phi1": 0.6, "phi2": 0, "theta1": -0.6, "theta2": 0},
    {"phi1": 1.2, "phi2": 0, "theta1": -1.2, "theta2": 0},
    {"phi1": 0.7, "phi2": 0.3},
    {"phi1": 2, "phi2": -1},
    {"phi1": 1, "phi2": -1},
    {"phi1": 1.4, "phi2": -0.49, "theta1": -1.4, "theta2": 0.49},
    {"phi1": 0, "phi2": 0, "theta1": 0, "theta2": 0},
    {"theta1": -1, "Theta1": -1, "d": 1, "D": 1},
    {"Phi1": 0.5, "Theta1": -0.5},
]


def random_model(rng):
    p, q, d, P, Q, D = rng.integers([6, 5, 3, 2, 2, 2])
    phi = ts.theory.polynomials.from_partials(rng.uniform(-0.9, 0.9, p))
    seasonal = rng.uniform(-0.8, 0.8, P), rng.uniform(-0.8, 0.8, Q), D, rng.choice([4, 12])
    return ts.ARIMA(phi, rng.uniform(-1, 1, q), d, rng.normal(), rng.uniform(0.1, 9), *seasonal)


EXPLORERS = {
    name: getattr(ts.explore, name)
    for name in ts.explore.__all__
    if ".gallery." in getattr(ts.explore, name).__module__
}


def ends(control):
    if control["kind"] == "slider":
        return [control["low"], control["high"]]
    return {"switch": [False, True], "choice": control.get("options")}.get(
        control["kind"], [control["start"]]
    )


def random_value(control, rng):
    if control["kind"] == "slider":
        steps = round((control["high"] - control["low"]) / control["step"])
        return round(control["low"] + control["step"] * int(rng.integers(steps + 1)), 10)
    if control["kind"] == "shuffle":
        return int(rng.integers(10**9))
    return ends(control)[rng.integers(len(ends(control)))]


def settings(explorer, rng, count):
    """The start, each control at its ends, the boundaries, and random corners and inner points."""
    controls = {control["name"]: control for control in explorer._spec["controls"]}
    yield {}
    yield from ({name: end} for name, control in controls.items() for end in ends(control))
    for special in UNIT_AND_CANCELLING:
        yield {
            n: v
            for n, v in special.items()
            if n in controls and v <= ends(controls[n])[-1] and v >= ends(controls[n])[0]
        }
    for _ in range(count):
        yield {name: ends(control)[rng.integers(len(ends(control)))] for name, control in controls.items()}
        values = {name: random_value(control, rng) for name, control in controls.items()}
        if "answers" in controls:
            options = controls["answers"]["options"]
            values["answers"] = {seed: str(rng.choice(options)) for seed in (values["seed"], 0, 1, 2)}
        yield values


@pytest.fixture(scope="module")
def javascript(browser):
    """Calls a function of the explorers' script. JSON turns what is not finite into None."""
    tab = browser.new_page()
    tab.add_script_tag(content=page._joined("view.js") + COMPUTE)

    def call(function, *arguments):
        code = f"(text) => JSON.stringify({function}(...JSON.parse(text)))"
        return json.loads(tab.evaluate(code, json.dumps(arguments)))

    yield call
    tab.close()


def assert_close(found, expected, where):
    if expected is None or isinstance(expected, str):
        assert found == expected, where
        return
    found, expected = np.array(found, float), np.array(expected, float)
    size = np.abs(expected[np.isfinite(expected)]).max(initial=0)
    np.testing.assert_allclose(found, expected, rtol=0, atol=TOLERANCE * max(size, 1e-3), err_msg=where)


def assert_same_roots(found, q, side, where):
    # An eigenvalue routine splits a double root by 1e-8, but leaves the pair's mean exact.
    roots = getattr(q, f"{side}_roots")
    roots = np.array([roots[np.abs(roots - root) < 1e-6].mean() for root in roots])
    ours = np.array([complex(*pair) for pair in found[f"{side}_roots"]])
    assert len(ours) == len(roots), where
    gaps = np.abs(np.subtract.outer(ours, roots))
    assert all((gaps.min(axis, initial=1) < TOLERANCE).all() for axis in (0, 1)), where
    for part, expected in {
        "real": ours.real,
        "imaginary": ours.imag,
        "radius": np.abs(roots).max(initial=0),
    }.items():
        assert_close(found.get(f"{side}_{part}", expected), expected, where)


def assert_same_model(call, model):
    """The call gives six digits of each number."""
    found = eval(call, {"ts": ts})
    assert (found.order, found.seasonal_order) == (model.order, model.seasonal_order), call
    for name in ("phi", "theta", "seasonal_phi", "seasonal_theta", "sigma2"):
        np.testing.assert_allclose(getattr(found, name), getattr(model, name), rtol=6e-6, err_msg=call)
    assert abs(found.mean - model.mean) <= 1e-3 * model.sigma2**0.5, call
    assert found.mean == pytest.approx(model.mean, rel=6e-6), call


def compare(javascript, explorer, changes):
    """Hold all that the page computes at one setting against Python, and return the quantities' names."""
    spec = explorer._spec
    for control in spec["controls"]:
        setattr(explorer, control["name"], changes.get(control["name"], control["start"]))
    result = javascript("compute", spec, explorer.values)
    found, q = result["quantities"], engines.quantities_of(spec, explorer.values)
    computed = found.keys() - q.inputs.keys()
    for name in sorted(computed - WORKING - ROOTS):
        assert_close(found[name], getattr(q, name), f"{name} at {explorer.values}")
    for side in ("ar", "ma"):
        if f"{side}_roots" in found:
            assert_same_roots(found, q, side, f"{side} roots at {explorer.values}")
    scene = spec["scene"]
    holders = [scene["equation"], scene["warning"], scene["sentence"], *(p["note"] for p in scene["panels"])]
    assert result["words"] == [engines.words(holder, q) for holder in holders], explorer.values
    assert not result["faults"], explorer.values
    assert not re.search("NaN|Infinity|undefined|null", str(result["words"]))
    assert q.causal or result["words"][1], "a model that is not stationary must say so"
    assert_same_model(result["call"], explorer.model)
    return computed


def test_each_explorer_agrees_with_python_at_its_extremes_and_between_in_every_formula(javascript):
    reached = set()
    for explorer in (make() for make in EXPLORERS.values()):
        distinct = {str(changes): changes for changes in settings(explorer, np.random.default_rng(1), 15)}
        for changes in distinct.values():
            reached |= compare(javascript, explorer, changes)
    in_javascript = set(javascript("(() => Object.keys(FORMULAS))"))
    assert in_javascript - WORKING == FORMULAS.keys() - WORKING
    assert in_javascript == reached


def test_forecasts_of_random_seasonal_models_agree(javascript):
    rng = np.random.default_rng(2)
    for _ in range(40):
        model = random_model(rng)
        compare(javascript, ts.explore.forecast(model, model.simulate(80, rng), futures=True), {})


def test_the_call_keeps_a_level_that_is_far_larger_than_the_shocks(javascript):
    model = ts.ARIMA([0.5], mean=12_345_678.9, sigma2=0.01)
    compare(javascript, ts.explore.forecast(model, model.simulate(40)), {})


def test_numbers_are_written_alike(javascript):
    values = [0, -0.0004, 0.125, -0.125, 2.5, 1.005, 999_999_999.4, 1e9, -3.27e15, 1e301, 1e-12, None]
    for value, decimals in itertools.product(values, (0, 2, 6)):
        assert javascript("formatNumber", value, decimals) == text.format_number(value, decimals)


def test_a_sweep_shows_the_same_frame_in_both_languages(javascript):
    def draw(power, shift, flip):
        return ts.explore.Panel(f"{power} {shift} {flip}").line(
            (-1) ** flip * np.arange(30.0) ** power + shift
        )

    explorer = ts.explore.sweep(draw, power=(0.1, 0.7, 0.1), shift=[5, 2, 9], flip=False)
    for power, shift, flip in itertools.product((0.1, 0.3, 0.7), (5, 2, 9), (False, True)):
        values = {"power": power, "shift": shift, "flip": flip}
        scene = javascript("ENGINES.sweep", explorer._spec, values)
        assert scene["panels"][0]["title"] == f"{power} {shift} {flip}"
        assert scene["panels"] == engines.scene_of(explorer._spec, values)["panels"]
