"""Chooses the parts of a chapter that reach a slide, each with whatever it needs in order to make sense."""

import itertools
import re
from collections.abc import Iterator

from tsbook_tools.site.slides.read import Part, Section

WHOLE = ("Common mistakes", "Summary")
FORMULAS = ("equation", "display")
UNSHOWN = ("printout", "other")
ALONE = ("figure", "explorer", "question", "try-it")
# A sentence leans on the one before if it opens with a connective, or soon has a word that points back.
CONNECTIVE = re.compile(
    r"(So|Then|But|And|Or|Yet|Hence|Thus|Therefore|Now|Instead|Otherwise|Likewise|Similarly|Equivalently"
    r"|However|Here(?! is| are)|That|Neither|Either|Each(?= (has|is|of|\w+s\b))|Its?|They|Their"
    r"|We (still|then)|For (example|instance|short|that)|In (words|effect|other words|particular)"
    r"|On the other hand|The (first|second|third|last|other|next|rest|results?|remedy|reason|bracket)"
    r"|One more|(Add|Subtract|Divid|Multiply|Solv|Summ|Squar|Integrat|Substitut|Expand|Sett|Putt)ing)\b"
)
POINTER = re.compile(
    r"\b(th(is|ese|ose)(?! (chapter|book|section))|the same|the (first|second) (term|line|sum|part)|another"
    r"|therefore|instead|such|them|both|all three|also|too[.,]|that\.)(?!\w)",
    re.IGNORECASE,
)
PRONOUN = re.compile(r"(\S+ ){1,3}(it|its|they|their|(?<=\b\w\w )that|(?<=Call )that)\b")
OF_THE_PAGE = re.compile(r"\b(cells?|code|print\w*|last line|Exercise|Chapter \d+ (adds|shows|explains))\b")
ANNOUNCES = re.compile(r"Here (is|are|it is)\b|[Tt]he table")
SHORT = 300  # letters: a paragraph that is no longer is not cut short
MOST_AFTER = 2  # sentences that may follow a term, to finish saying what it is


def choose(sections: list[Section]) -> Iterator[tuple[Section, list[list[Part]]]]:
    """Each section with its passages, which are the unbroken runs of its chosen parts."""
    met: set[str] = set()
    for section in sections:
        chosen = Choice(section, met).places()
        met = met.union(*(part.symbols for part in section.parts))
        passages: list[list[Part]] = []
        for place in sorted(chosen):
            if place - 1 not in chosen:
                passages.append([])
            passages[-1].append(section.parts[place])
        yield section, passages


def runs_on(before: Part, after: Part) -> bool:
    """Whether the two are one sentence, with a formula or a list in it."""
    if before.kind == "sentence":
        return after.kind in FORMULAS or (after.kind in ("list", "table") and before.text.endswith(":"))
    goes_on = after.kind in FORMULAS or (after.kind == "sentence" and after.text[:1].islower())
    return before.kind in FORMULAS and goes_on


def leans_back(part: Part) -> bool:
    if part.kind != "sentence":
        return False
    first_clause = re.split(r"[,;] (?:and|but|so|which|because|since|where)\b|: ", part.text)[0]
    points = POINTER.search(first_clause) or PRONOUN.match(first_clause)
    return bool(CONNECTIVE.match(part.text) or points or part.text.startswith("("))


def is_run_in_head(sentence: Part) -> bool:
    return "".join(phrase.text for phrase in sentence.element("em")) == sentence.text


def opens_with_term(sentence: Part) -> bool:
    """As in "The **gain** is ...", which needs nothing before it."""
    term = sentence.element.strong
    return bool(term and re.match(rf"(The |An? )?{re.escape(term.text)}", sentence.text))


class Choice:
    """The choice among a section's parts, known by their places. ``met`` holds the symbols before it."""

    def __init__(self, section: Section, met: set[str]) -> None:
        self.section, self.parts = section, section.parts
        self.introduced = []
        for part in self.parts:
            self.introduced.append(part.symbols - met)
            met = met | part.symbols

    def places(self) -> set[int]:
        if self.section.title in WHOLE:
            return {place for place, part in enumerate(self.parts) if part.kind not in UNSHOWN}
        chosen: set[int] = set()
        for place, part in enumerate(self.parts):
            if part.kind in ALONE or part.kind == "predict":
                chosen.add(place)
            elif part.kind in ("equation", "call-out"):
                chosen |= self.completed(place) | self.glosses(place)
            elif part.kind in ("list", "table"):
                chosen |= self.completed(place) | self.if_sound(place - 1)
            elif part.kind == "sentence" and (part.element.strong or is_run_in_head(part)):
                chosen |= self.definition(place)
        if self.section.level == 1 or not any(self.kind(place) == "sentence" for place in chosen):
            chosen |= self.opening() or (set() if chosen else self.closing() or self.as_it_stands())
        for place in [place for place in chosen if self.kind(place) == "predict"]:
            chosen |= self.setting(place)
        # One sentence left out between two would cost more in sense than it saves in room.
        gaps = [place + 1 for place in chosen if place + 2 in chosen and place + 2 in self.paragraph(place)]
        return chosen.union(*map(self.if_sound, gaps))

    def kind(self, place: int) -> str:
        return self.parts[place].kind if 0 <= place < len(self.parts) else ""

    def paragraph(self, place: int) -> list[int]:
        if self.kind(place) != "sentence":
            return []
        return [k for k, part in enumerate(self.parts) if part.paragraph == self.parts[place].paragraph]

    def is_of_the_page(self, place: int) -> bool:
        """Whether a sentence speaks of code or of a printout, neither of which is on a slide."""
        part, paragraph = self.parts[place], self.paragraph(place)
        if not paragraph:
            return False
        leads_in = self.kind(paragraph[-1] + 1) == "printout" and (
            ANNOUNCES.search(part.text) or (place == paragraph[-1] and not part.element.strong)
        )
        reads_off = self.kind(paragraph[0] - 1) == "printout" and (
            part.has_decimal
            or (place == paragraph[0] and not opens_with_term(part) and "explorer" not in part.text)
        )
        return bool(part.element.code or OF_THE_PAGE.search(part.text) or leads_in or reads_off)

    def needs_previous(self, place: int) -> bool:
        part, before = self.parts[place], self.parts[place - 1]
        if runs_on(before, part):
            return True
        if before.kind in (*UNSHOWN, *ALONE) or self.is_of_the_page(place - 1):
            return False
        continues = place - 1 in self.paragraph(place) or before.kind == "display"
        return leans_back(part) or (continues and not opens_with_term(part))

    def completed(self, place: int) -> set[int]:
        """The part, the rest of its sentence, and the prose that leads up to it."""
        first = last = place
        while last + 1 < len(self.parts) and runs_on(self.parts[last], self.parts[last + 1]):
            last += 1
        while first and self.needs_previous(first):
            first -= 1
        while first < place and self.dangles(first) and not runs_on(self.parts[first], self.parts[first + 1]):
            first += 1
        return set(range(first, last + 1))

    def dangles(self, place: int) -> bool:
        """Whether a passage that opened here would lack what it points to."""
        return place > 0 and leans_back(self.parts[place]) and self.kind(place - 1) != "figure"

    def if_sound(self, place: int) -> set[int]:
        """The completed part, or nothing if it rests on something that no slide shows."""
        if self.kind(place) not in ("sentence", "display"):
            return set()
        needed = self.completed(place)
        return set() if self.dangles(min(needed)) or any(map(self.is_of_the_page, needed)) else needed

    def sound_run(self, places: list[int]) -> set[int]:
        """The sentences, as far as they make sense on a slide."""
        found: set[int] = set()
        for place in places:
            if not (needed := self.if_sound(place)):
                break
            found |= needed
        return found

    def opening(self) -> set[int]:
        """The first paragraph, which goes on past its formulas. One sentence of several is no opening."""
        run = list(itertools.takewhile(self.is_in_opening, range(len(self.parts))))
        found = self.sound_run(run)
        return found if len(found) > 1 or len(run) == 1 else set()

    def is_in_opening(self, place: int) -> bool:
        joined = "display" in (self.kind(place), self.kind(place - 1))
        return not place or joined or place - 1 in self.paragraph(place)

    def closing(self) -> set[int]:
        """The last paragraph, which draws the lesson of a section that is otherwise all computing."""
        last = self.paragraph(len(self.parts) - 1)
        return set() if any(map(self.is_of_the_page, last)) else set(last)

    def as_it_stands(self) -> set[int]:
        """The prose and its printouts, for a section that says nothing without them."""
        if self.section.level == 1:  # which has the title slide
            return set()
        return {place for place, part in enumerate(self.parts) if part.kind != "other"}

    def definition(self, place: int) -> set[int]:
        """A sentence that names a term, and those after it that go on about it."""
        more: list[int] = []
        for later in [k for k in self.paragraph(place) if k > place][:MOST_AFTER]:
            only_names = not more and opens_with_term(self.parts[place]) and len(self.parts[place].text) < 90
            if not (only_names or leans_back(self.parts[later])):
                break
            more.append(later)
        return self.sound_run([place, *more])

    def glosses(self, place: int) -> set[int]:
        """What introduced a formula's symbols, and the prose after it if that is about it."""
        sources = [k for k in range(place) if self.introduced[k] & self.parts[place].symbols]
        after = max(self.completed(place)) + 1
        rest = [k for k in self.paragraph(after) if k >= after]
        if rest and self.kind(after + 1) != "display":
            following = self.parts[after]
            comments = CONNECTIVE.match(following.text) or following.text.startswith(("This", "These"))
            applies = leans_back(following) and following.symbols
            if comments or applies or following.symbols & self.introduced[place]:
                is_short = sum(len(self.parts[k].text) for k in rest) <= SHORT
                sources += self.sound_run(
                    rest if is_short and self.kind(rest[-1] + 1) != "display" else [after]
                )
        return set().union(*map(self.if_sound, sources))

    def setting(self, place: int) -> set[int]:
        """The paragraph before a Predict, unless only the Predict speaks of the explorer."""
        before = self.paragraph(place - 1)
        if "explorer" in self.parts[place].text and not any("explorer" in self.parts[k].text for k in before):
            return set()
        return set().union(*map(self.if_sound, before))
