"""One date written as text.

A date is cut into words and numbers, which give its *shape*: "3 Feb 2019" is ``nbY``, a short
number, a month's name and a year. A shape has one or more *layouts*, which say what each part means.
"""

import functools
import re
import unicodedata
from typing import NamedTuple

# English, German, French, Spanish, Italian, Portuguese, Dutch and Scandinavian, without accents.
_MONTH_NAMES = [
    "january januar janner jaenner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
]
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, None)
    if name[:length] != "jui"
}
_MARKS = {
    "q": "q qtr quarter quartal t trim trimestre k kv kvartal kwartaal",
    "m": "m mm month",
    "w": "w wk week kw woche semaine v u",
    "h": "h s half",
    "": "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday "
    "sun sunday st nd rd th er of de d fy cy 年 月 日 년 월 일",
}
_WORDS = {word: mark for mark, words in _MARKS.items() for word in words.split()}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

# In a layout Y is a year and y its last two digits; m, d, q, w and h are the month, day, quarter,
# week and half-year; e is the end of a year that straddles two, as in 2019/20; "." is passed over.
LAYOUTS = {
    "Y": "Y", "YY": "Ye", "Yn": "Yq Ym Ye Yw", "nY": "qY mY wY",
    "Yb": "Ym", "bY": "mY", "bn": "my", "nb": "ym", "bbY": ".mY", "Ybb": "Y.m",
    "Ymn": "Y.m", "mnY": ".mY", "nn": "my",
    "Yqn": "Y.q", "qnY": ".qY", "nqY": "q.Y", "Ynq": "Yq.", "qnn": ".qy", "nqn": "q.y y.q",
    "Yr": "Yq", "rY": "qY", "Yqr": "Y.q", "qrY": ".qY", "rqY": "q.Y",
    "Yhn": "Y.h", "hnY": ".hY", "Ywn": "Y.w", "wnY": ".wY",
    "Ynn": "Ymd", "Ybn": "Ymd", "Ymnn": "Y.md", "nbY": "dmY", "bnY": "mdY", "nbn": "dmy", "bnn": "mdy",
    "nnY": "dmY mdY", "nnn": "dmy mdy ymd",
}  # fmt: skip
_UNIT_NAMES = {"d": "day", "m": "month", "q": "quarter", "w": "week", "h": "half"}
_UNITS = {
    shape: next((name for letter, name in _UNIT_NAMES.items() if letter in layouts), "year")
    for shape, layouts in LAYOUTS.items()
}
_CLOCK = re.compile(
    r"(?:(?<=\d)t|,?\s)(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))?|(?<=t\d\d))\s*(?:([ap])\.?m\.?)?"
    r"\s*(z|utc|gmt)?\s*(?:([+-]\d\d):?(\d\d)?)?$"
)
_NOTE = re.compile(r"\s*([*#†]+|[\[(][^\[\]()]{1,12}[\])]|(?<=\d)\s?[efpr])$")
_DATE_LIKE = re.compile(r"\w[\w\s.,:/'–-]*")
# A date with a value after it, or a time of day.
_NOT_A_DATE = re.compile(r",\d\d?(?!\d)|^\d+,\d|^\d+[-/]\d+[ ,.]\d+$|^\d+ \d+\.\d+$|^\d\d?:\d\d?:")
_COMPACT_HOUR = re.compile(r"^((?:19|20)\d\d[01]\d[0-3]\d)[t :]?([0-2]\d)([0-5]\d)?([0-5]\d)?(?=z?$)")
_SPAN = re.compile(r"(.{8,}?)(?: ?– ?| - | to | bis |/(?=\d{4}-))(.{8,})")
_PART = re.compile(r"[0-9]+|[^\W0-9_]+")


class Parts(NamedTuple):
    """One date, cut up."""

    shape: str
    numbers: tuple[int, ...]
    seconds: float = 0  # since midnight
    offset: int | None = None  # seconds ahead of UTC


def plain(text: str) -> str:
    """Lower case with no accents."""
    if text.isascii():
        return text.lower()
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters)).lower()


def split(text: str) -> Parts | None:
    """The parts of a date, or None for text that has the shape of none.

    >>> split("3rd Feb 2019")[:2]
    ('nbY', (3, 2, 2019))
    """
    if not 3 <= len(text) <= 50:
        return None
    text = _NOTE.sub("", plain(text).strip())
    if len(text) > 16 and (span := _SPAN.fullmatch(text)) and (end := split(span[2])) and unit(end) == "day":
        return split(span[1])  # a week or an hour given by both its ends
    if compact := _COMPACT_HOUR.match(text):
        text = "{} {}:{}:{}".format(*compact.groups("00"))
    clock = _CLOCK.search(text) if ":" in text or "t" in text else None
    day = _split_day(text[: clock.start()] if clock else text)
    if day is None or clock is None:
        return day
    hour, minute, second, half, utc, ahead, ahead_minutes = clock.groups()
    hours, minutes, seconds = int(hour), int(minute or 0), float((second or "0").replace(",", "."))
    if hours > (12 if half else 24) or minutes > 59 or seconds >= 60 or unit(day) != "day":
        return None
    hours = hours % 12 + 12 * (half == "p") if half else hours
    offset = 0 if utc else None
    if ahead:
        offset = 3600 * int(ahead) + 60 * int(ahead[0] + (ahead_minutes or "0"))
    return Parts(day.shape, day.numbers, 3600 * hours + 60 * minutes + seconds, offset)


@functools.lru_cache(256)  # hourly data repeats each day
def _split_day(text: str) -> Parts | None:
    if not _DATE_LIKE.fullmatch(text) or _NOT_A_DATE.search(text):
        return None
    if compact := re.fullmatch(r"([12]\d{3})([01]\d)([0-3]\d)?", text):
        text = " ".join(filter(None, compact.groups()))
    shape, numbers = "", []
    for part in _PART.findall(text):
        if part.isascii() and part.isdigit():
            if len(part) not in (1, 2, 4):
                return None
            letter, number = "Y" if len(part) == 4 else "n", int(part)
        elif part in MONTHS:
            letter, number = "b", MONTHS[part]
        elif part in _ROMAN:
            letter, number = "r", _ROMAN[part]
        elif part in _WORDS:
            letter, number = _WORDS[part], 0
        else:
            return None
        shape += letter
        numbers += [number] * len(letter)
    if shape == "Ymn" and numbers[2] == 13:  # the year's average, in US labour statistics
        return Parts("Y", (numbers[0],))
    if shape == "nn" and not re.fullmatch(r"(0?[1-9]|1[0-2])/\d\d", text):
        return None
    return Parts(shape, tuple(numbers)) if shape in LAYOUTS else None


def unit(parts: Parts) -> str:
    """What a date names: a "year", "half", "quarter", "month", "week" or "day"."""
    return _UNITS[parts.shape]
