"""Makes each planned slide: finds what it names among the chapter's blocks, and the prose for its notes."""

import copy
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from bs4 import Tag

# What a slide can name: blocks of a Markdown cell, and then parts of a code cell.
BLOCKS = {
    "question": ".question",
    "call-out": ".call-out, .admonition, blockquote",
    "formula": ".equation, div.math",
    "table": "table",
    "list": "ol, ul",
}
PARTS = {
    "explorer": "figure:has(tsbook-explorer)",
    "figure": "figure:not(:has(tsbook-explorer))",
    "output": ".cell_output > :not(figure)",
    "code": ".cell_input",
}
NAME = re.compile(r"([a-z-]+)(?: ([1-9]\d*))?")
HEADING = re.compile(r"h\d")
NOT_SPOKEN = ".cell, .question, .plans, .cell-with-slides, details, summary, span"
TALL = 0.58  # a picture's height over its width, above which the words go beside it


@dataclass
class Slide:
    title: str  # as HTML
    text: str
    shown: list[Tag]
    places: range  # among the chapter's blocks
    notes: list[Tag] = field(default_factory=list)

    @property
    def layout(self) -> str:
        if any(thing.find("tsbook-explorer") for thing in self.shown):
            return "explorer"
        pictures = [picture for thing in self.shown for picture in thing.select("img[height][width]")]
        if len(self.shown) == len(pictures) == 1 and self.shown[0].name == "figure":
            height, width = (str(pictures[0][side]) for side in ("height", "width"))
            if height.isdigit() and width.isdigit() and int(height) > TALL * int(width):
                return "tall"
        return "plain"


@dataclass
class Section:
    anchor: str
    heading: Tag
    slide: int  # where the section starts, counting the title slide as 0
    has_slides: bool


def compose(blocks: list[Tag], warn: Callable[[str], None]) -> list[Slide]:
    """Every slide after the title. A name that finds nothing is passed to ``warn``, and left off."""
    equations = {
        number.text.strip(): equation
        for block in blocks
        for number in block.select(".equation-number")
        if (equation := number.parent)
    }
    slides: list[Slide] = []
    taken: set[int] = set()
    for cell, carrier in cells_with_plans(blocks):
        things, plans = things_in(blocks, cell), carrier.select(".plan")
        asked = [json.loads(str(plan["data-show"])) for plan in plans]
        asked = [best_of(things) if names is None else list(map(str, names)) for names in asked]
        for name in (name for names in asked for name in names if not find(name, things, equations)):
            held = ", ".join(names_of(things)) or "nothing to show"
            warn(f"a slide shows {name!r}, which is not there. The cell {carrier['data-cell']} has {held}")
        shown = [[thing for name in names if (thing := find(name, things, equations))] for names in asked]
        own = [[place for place in cell if holds(blocks[place], some)] for some in shown]
        taken.update(*own)
        for count, plan in enumerate(plans):
            places = places_of(count, own, cell)
            heading = heading_over(places.start if own[count] else places.stop, blocks)
            slides.append(slide_of(plan, shown[count], places, heading))
    for slide in slides:
        slide.notes += prose_around(slide, blocks, taken)
    return slides


def cells_with_plans(blocks: list[Tag]) -> Iterator[tuple[range, Tag]]:
    start = 0
    for place, block in enumerate(blocks):
        if "cell-with-slides" in block.get_attribute_list("class"):
            start = place
        elif "plans" in block.get_attribute_list("class"):
            yield range(start, place), block


def things_in(blocks: list[Tag], cell: range) -> dict[str, list[Tag]]:
    """All that a slide of this cell could show, by its kind."""
    own = blocks[cell.start : cell.stop]
    code = [block for block in own if block.css.match(".cell")]
    return {
        **{kind: [block for block in own if block.css.match(rule)] for kind, rule in BLOCKS.items()},
        **{kind: [part for block in code for part in block.select(rule)] for kind, rule in PARTS.items()},
    }


def names_of(things: dict[str, list[Tag]]) -> list[str]:
    return [
        f"{kind} {count}" if count > 1 else kind
        for kind, found in things.items()
        for count in range(1, len(found) + 1)
    ]


def best_of(things: dict[str, list[Tag]]) -> list[str]:
    """What a cell shows when it is marked as a slide and says no more."""
    if main := [kind for kind in ("explorer", "figure", "question") if things[kind]]:
        return main[:1]
    names = names_of({**things, "code": []})
    found = {name: find(name, things, {}) for name in names}
    return sorted(names, key=lambda name: getattr(found[name], "sourceline", 0))


def find(name: str, things: dict[str, list[Tag]], equations: dict[str, Tag]) -> Tag | None:
    if not (named := NAME.fullmatch(name)):
        return equations.get(name)
    return next(iter(things.get(named[1], [])[int(named[2] or 1) - 1 :]), None)


def holds(block: Tag, things: list[Tag]) -> bool:
    return any(block is holder for thing in things for holder in (thing, *thing.parents))


def places_of(count: int, own: list[list[int]], cell: range) -> range:
    """Where a cell's slide stands. One that shows none of the cell fills the gap between its neighbours."""
    if own[count]:
        return range(own[count][0], own[count][-1] + 1)
    start = max((places[-1] + 1 for places in own[:count] if places), default=cell.start)
    return range(start, min((places[0] for places in own[count:] if places), default=cell.stop))


def heading_over(place: int, blocks: list[Tag]) -> Tag | None:
    return next((block for block in reversed(blocks[:place]) if HEADING.fullmatch(block.name)), None)


def slide_of(plan: Tag, shown: list[Tag], places: range, heading: Tag | None) -> Slide:
    title = plan.select_one(".plan-title") or heading
    text = plan.select(".plan-text")[0].decode_contents().strip()
    shown = [copy.copy(thing) for thing in shown]
    captions = (
        [caption.extract() for thing in shown for caption in thing.select("figcaption")] if text else []
    )
    answers = [answers for thing in shown if thing.css.match(".question") for answers in thing("ol")[1:2]]
    return Slide(title.decode_contents() if title else "", text, shown, places, captions + answers)


def prose_around(slide: Slide, blocks: list[Tag], taken: set[int]) -> list[Tag]:
    """The prose on each side of a slide's blocks, as far as a heading or what another slide shows."""

    def is_open(place: int) -> bool:
        return 0 <= place < len(blocks) and place not in taken and not HEADING.fullmatch(blocks[place].name)

    start, stop = slide.places.start, slide.places.stop
    while is_open(start - 1):
        start -= 1
    while is_open(stop):
        stop += 1
    return [
        blocks[place]
        for place in range(start, stop)
        if place not in taken and not blocks[place].css.match(NOT_SPOKEN)
    ]


def sections(blocks: list[Tag], slides: list[Slide]) -> Iterator[Section]:
    """Each ``##`` section. One with no slide leads to the next slide, so that its address still works."""
    starts = [place for place, block in enumerate(blocks) if block.name == "h2"]
    for start, stop in zip(starts, [*starts[1:], len(blocks)], strict=False):
        later = [number for number, slide in enumerate(slides, 1) if slide.places.stop > start]
        has_slides = bool(later) and slides[later[0] - 1].places.start < stop
        section = blocks[start].find_parent("section")
        anchor = str(section.get("id", "")) if section else ""
        yield Section(anchor, blocks[start], later[0] if later else len(slides), has_slides)
