"""Prints the built book as one PDF, with Chromium."""

import io
import posixpath
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from jinja2 import Template
from playwright.sync_api import Browser, Error, Playwright, sync_playwright
from pypdf import PdfReader

from tsbook_tools.book import SLIDES, CommandError
from tsbook_tools.site.reference.addresses import FOLDER

TEMPLATE = Path(__file__).parent / "theme" / "print.html"
MOST_PRINTINGS = 4
BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
# The first two lines spare each window an address bar that takes over a second to start, and an idle process.
# Chromium heeds only one such list, so the last line repeats what matters in Playwright's.
FEATURES_OFF = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,AimEnabled,"
    "SpareRendererForSitePerProcess,"
    "OptimizationHints,MediaRouter,NetworkTimeServiceQuerying,PreconnectToSearch,HttpsUpgrades,PaintHolding"
)
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    f"--disable-features={FEATURES_OFF}",
]


def write_pdf(site: Path, out: Path) -> int:
    """Write the PDF of the book built in ``site``, and return its number of pages."""
    whole = site.resolve() / "chapters" / "print.html"
    whole.write_text(one_page(site), "utf-8")
    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.emulate_media(media="print")
        # Each printing finds the page on which each section starts, for the contents of the next.
        # Each starts afresh, since Chromium may break the pages differently when it prints them again.
        listed: dict[str, int] = {}
        for _ in range(MOST_PRINTINGS):
            page.goto(whole.as_uri(), timeout=0)
            page.evaluate("fitToPaper().then(keepTogether)")
            page.evaluate("numberContents", listed)
            is_final = bool(listed)  # a draft is quicker without its outline and tags
            printed = page.pdf(
                prefer_css_page_size=True, print_background=True, outline=is_final, tagged=is_final
            )
            book = PdfReader(io.BytesIO(printed))
            starts = {
                name.lstrip("/"): (book.get_destination_page_number(place) or 0) + 1
                for name, place in book.named_destinations.items()
            }
            if starts == listed:
                break
            listed = starts
        else:
            print("The page numbers in the contents did not settle, and some may be out by one.")
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(printed)
    return len(book.pages)


def launch(playwright: Playwright) -> Browser:
    """A browser on PATH, or else Playwright's own, or an installed Chrome or Edge."""
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    reasons = []
    for channel in [None] if path else [None, "chrome", "msedge"]:
        try:
            return playwright.chromium.launch(executable_path=path, channel=channel, args=QUIET)
        except Error as error:
            reasons.append(error.message.splitlines()[0])
    raise CommandError(
        "The PDF is printed by Chromium, Chrome or Edge, and none would start. Install one "
        f"(on Debian, `apt-get install chromium`) or run `playwright install chromium`.\n{reasons[0]}"
    )


def one_page(site: Path) -> str:
    """A title page, the contents and every page of the book, as one HTML document."""
    built = dict(read_pages(site))
    articles = [for_paper(path, page.select("article")[0]) for path, page in built.items()]
    sheets = [
        from_chapters(path, str(sheet["href"]))
        for path, page in built.items()
        for sheet in page.select("link[rel=stylesheet]")
    ]
    contents = [
        (heading.name, section["id"], heading.decode_contents())
        for article in articles
        for section in article.select("section")
        for heading in section.find_all(["h1", "h2"], recursive=False)
        if heading.name == "h1" or heading.select(".section-number")
    ]
    first = next(iter(built.values()))
    return Template(TEMPLATE.read_text("utf-8")).render(
        title=first.select(".book-title")[0].decode_contents(),
        maths=[
            re.sub(r'url\("(\.\./)*_static', 'url("../_static', str(sheet))
            for page in built.values()
            for sheet in page.select("style.maths")
        ],
        sheets=dict.fromkeys(sheets),
        contents=contents,
        articles=articles,
    )


def read_pages(site: Path) -> Iterator[tuple[str, BeautifulSoup]]:
    """Each page with its path in the site, as a reader who keeps pressing Next meets them."""
    (start,) = re.findall(r"url=([^\"]+)", (site / "index.html").read_text("utf-8"))
    path: str | None = start
    while path:
        page = BeautifulSoup((site / path).read_text("utf-8"), "html.parser")
        yield path, page
        link = page.select_one(".turn [rel=next]")
        path = follow(path, str(link["href"])) if link else None


def follow(path: str, link: str) -> str:
    """The path in the site to which a link leads from the page at ``path``."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(path), unquote(link))) if link else path


def from_chapters(path: str, address: str) -> str:
    """An address in the page at ``path``, as the one document must give it."""
    return address if urlsplit(address).scheme else f"../{follow(path, address)}"


def anchor(path: str) -> str:
    return re.sub(r"[^\w-]", "-", path.removeprefix("chapters/").removesuffix(".html"))


def for_paper(path: str, article: Tag) -> Tag:
    """Unfold the solutions, drop what needs a screen, and point each link at a place in the one document."""
    name = anchor(path)
    for code in article.select("details.hide"):
        if code.find_next_sibling(lambda output: bool(output.select(".stream"))):  # printed lines need it
            code.replace_with(*code.select(".cell_input"))
    for element in article.select(
        "script, .headerlink, details.hide, .code-links.back, .code-links span:has(.source)"
    ):
        element.decompose()
    for folded in article.select("details"):
        folded["open"] = ""
        del folded["name"]  # or only one of that name could be open
    for element in article.select("[id]"):
        element["id"] = f"{name}--{element['id']}"
    article["id"] = name
    for picture in article.select("img[src]"):
        picture["src"] = from_chapters(path, str(picture["src"]))
    for link in article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.scheme:
            continue
        if follow(path, address.path).startswith((f"{SLIDES}/", f"{FOLDER}/")):
            link.unwrap()
            continue
        target = anchor(follow(path, address.path))
        link["href"] = f"#{target}--{address.fragment}" if address.fragment else f"#{target}"
    return article
