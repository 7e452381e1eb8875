"""Shares a section's passages among slides. Heights are estimates in ems, for the sizes in slides.css."""

import copy
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from bs4 import Tag

from tsbook_tools.site.slides.choose import FORMULAS, leans_back, runs_on
from tsbook_tools.site.slides.read import Part, Section

ROOM = 18.3  # between a slide's heading and its foot
LETTERS = 86  # in a line
LINE, GAP = 1.33, 0.55
OWN_SLIDE = ("figure", "explorer", "question")


@dataclass
class Slide:
    section: Section
    kind: str  # "text" or one of OWN_SLIDE
    passages: list[list[Part]]
    lead: list[Part] = field(default_factory=list)  # prose before a figure, too brief for a slide
    prediction: Tag | None = None  # asked again under an explorer, where the class can see what it is about
    steps: list[Tag] = field(default_factory=list)  # what to try, shown in turn under an explorer


@dataclass
class Block:
    """Parts that stay together."""

    parts: list[Part]
    passage: int
    height: float


def pack(section: Section, passages: list[list[Part]]) -> list[Slide]:
    slides: list[Slide] = []
    waiting: list[Block] = []
    for number, passage in enumerate(passages):
        for part in (piece for whole in passage for piece in divided(whole)):
            if part.kind == "try-it" and not waiting and slides and slides[-1].kind == "explorer":
                slides[-1].steps += steps(part.element)
            elif part.kind in OWN_SLIDE:
                slides += ending_in(part, section, waiting)
                waiting = []
            elif waiting and waiting[-1].passage == number and runs_on(waiting[-1].parts[-1], part):
                waiting[-1].parts.append(part)
                waiting[-1].height += height(part.element)
            else:
                waiting.append(Block([part], number, height(part.element)))
    return slides + list(text_slides(section, waiting))


def ending_in(part: Part, section: Section, blocks: list[Block]) -> list[Slide]:
    """The slides for some text, and then the one for a part that needs its own."""
    own = Slide(section, part.kind, [[part]])
    before = [earlier for block in blocks for earlier in block.parts]
    if part.kind == "explorer" and before and before[-1].kind == "predict":
        own.prediction = before[-1].element
    is_brief = sum(len(earlier.text) for earlier in before) <= 2 * LETTERS
    if part.kind == "figure" and is_brief and all(earlier.kind == "sentence" for earlier in before):
        own.lead = before
        return [own]
    return [*text_slides(section, blocks), own]


def steps(try_it: Tag) -> list[Tag]:
    """The items of its list, if it holds nothing else."""
    try_it.select("strong")[0].extract()
    items = try_it.select(":scope > :is(ol, ul) > li")
    return items if sum(map(letters, items)) == letters(try_it) else [try_it]


def letters(element: Tag) -> int:
    return len("".join(element.text.split()))


def divided(part: Part) -> Iterator[Part]:
    """A list as one list an item, and a long table as several, so that either can go on overleaf."""
    if part.kind == "list":
        first = int(str(part.element.get("start", "1")))
        for number, item in enumerate(part.element.find_all("li", recursive=False), first):
            single = Tag(
                name=part.element.name, attrs={"start": str(number)} if part.element.name == "ol" else {}
            )
            single.append(copy.copy(item))
            yield replace(part, element=single)
    elif part.kind == "table" and height(part.element) > ROOM:
        count = len(part.element.select("tbody > tr"))
        each = math.ceil(count / math.ceil(height(part.element) / (ROOM - 3)))
        for start in range(0, count, each):
            table = copy.copy(part.element)
            for number, row in enumerate(table.select("tbody > tr")):
                if not start <= number < start + each:
                    row.extract()
            yield replace(part, element=table)
    else:
        yield part


def height(element: Tag) -> float:
    classes = element.get_attribute_list("class")
    if "math" in classes or "equation" in classes:
        return sum(float(str(formula["height"])) for formula in element("mjx-container")) + 0.9
    if element.name == "table":
        return table_height(element)
    if "cell_output" in classes:
        lines = sum(len(text.text.splitlines()) for text in element("pre"))
        return LINE * lines + sum(map(table_height, element("table"))) + GAP
    if element.name == "p" or not element.p:
        return (
            LINE * math.ceil(len(element.text.strip()) / (LETTERS - 6 * (element.parent is not None))) + GAP
        )
    return (
        sum(map(height, element.find_all(True, recursive=False)))
        + 1.2 * ("call-out" in classes)
        + ("predict" in classes)
    )


def table_height(table: Tag) -> float:
    rows = [[len(cell.text.strip()) for cell in row(["td", "th"])] for row in table("tr")]
    widest = [max(column) + 3 for column in itertools.zip_longest(*rows, fillvalue=0)]
    share = min(1, LETTERS / sum(widest))
    lines = [
        max(math.ceil(size / (share * wide)) for size, wide in zip(row, widest, strict=False)) for row in rows
    ]
    return sum(0.92 * LINE * max(1, count) + 0.6 for count in lines) + 2 * GAP


def text_slides(section: Section, blocks: list[Block]) -> Iterator[Slide]:
    """The slides whose costs add up to least, as a paragraph is broken into lines."""
    best: list[tuple[float, list[int]]] = [(0, [0])]
    for end in range(1, len(blocks) + 1):
        best.append(
            min((best[start][0] + cost(blocks, start, end), [*best[start][1], end]) for start in range(end))
        )
    for start, end in itertools.pairwise(best[-1][1]):
        runs = itertools.groupby(blocks[start:end], lambda block: block.passage)
        yield Slide(section, "text", [[part for block in run for part in block.parts] for _, run in runs])


def cost(blocks: list[Block], start: int, end: int) -> float:
    """A slide should be neither full nor bare, and should open where a new thought does."""
    passages = len({block.passage for block in blocks[start:end]})
    filled = (sum(block.height for block in blocks[start:end]) + GAP * (passages - 1)) / ROOM
    total = 1 + 2 * (0.8 - filled) ** 2 + 100 * max(0, filled - 1) + 2 * (filled > 1)
    if start and blocks[start - 1].passage == blocks[start].passage:
        before, opening = blocks[start - 1].parts[-1], blocks[start].parts[0]
        total += 1.5 * leans_back(opening) + 0.8 * (before.paragraph == opening.paragraph)
        if opening.kind == "sentence":
            total += 0.9 * (before.kind in FORMULAS) + 0.4 * (before.kind == "call-out")
        total += 0.6 * (opening.kind in ("list", "table"))
    return total
