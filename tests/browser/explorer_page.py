"""Builds a page of explorers, and finds things on it."""

import json

from small_book import PIXEL, shows, small_book

import tsbook as ts
from tsbook.explore import page
from tsbook.explore.widget import MIME_TYPE
from tsbook_tools.site.build import build

MARKUP = '</script><b id="loose">$5 & {phi1} $6</b>'
GALLERY = [name for name in ts.explore.__all__ if ".gallery." in getattr(ts.explore, name).__module__]


def every_layer(phi, n):
    path = ts.ARIMA([phi]).simulate(n)
    series = (
        ts.explore.Panel(MARKUP).line(path, label=MARKUP).band(path.index, path - 1, path + 1).points(path)
    )
    spread = ts.explore.Panel("Values", width="half").histogram(path, 8).rule(x=0).text(0, 0.1, MARKUP)
    acf = ts.explore.Panel("ACF", width="half").zero_band(0.2).stems(ts.acf(path, 5))
    return ts.explore.Scene(series, spread, acf, sentence=f"{MARKUP} {path.std():.3f}", equation=MARKUP)


def made():
    named = ts.load("hormone").reset_index(drop=True).rename(MARKUP)
    return {name: getattr(ts.explore, name)() for name in GALLERY} | {
        "sweep": ts.explore.sweep(every_layer, phi=(-0.8, 0.8, 0.2), n=[20, 60]),
        "named": ts.explore.forecast(y=named),
    }


def build_page(folder):
    """A chapter with a section for each explorer. One pixel stands in for its slow still picture."""
    cells = []
    for name, explorer in made().items():
        cells += [f"## {name.replace('_', '')}", shows({MIME_TYPE: explorer._state(), "image/png": PIXEL})]
    build(folder / "_build", small_book(folder, *cells))
    return folder / "_build/chapters/02-two.html"


def bare_page(file, *sections):
    """A page with none of the theme. Each section is an id and then its explorers, a screen apart."""

    def element(explorer):
        text = json.dumps(explorer._state()).replace("<", "\\u003c")
        state = f'<script type="application/json">{text}</script>'
        return f'<tsbook-explorer>{state}</tsbook-explorer><div style="height: 100vh"></div>'

    body = "".join(
        f'<section id="{name}">{"".join(map(element, held))}</section>' for name, *held in sections
    )
    file.with_suffix(".js").write_text(page.script(), "utf-8")
    file.write_text(
        f'<!DOCTYPE html><meta charset="utf-8"><script src="{file.stem}.js"></script>{body}', "utf-8"
    )
    return file


def find(tab, name):
    return tab.locator(f"#{name.replace('_', '')} .tsx")


def words(figure):
    return " ".join(figure.get_by_role("status").locator("div").all_text_contents()).strip()


def drawing(figure):
    return figure.locator(".tsx-panels").inner_html()


def value(figure, name):
    return float(figure.locator(f"input[name={name}]").input_value())


def press(figure, name):
    figure.get_by_role("button", name=name, exact=True).first.click()
