"""The paths and rules are those of Moodle's importer, question/format/xml/format.php, and its marker."""

import base64
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import tsbook as ts
from tsbook_tools.book import CommandError


def categories(file="moodle.xml"):
    found = {}
    for question in ElementTree.parse(file).getroot().findall("question"):
        if question.get("type") == "category":
            path = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            questions = found.setdefault(tuple(name.replace("//", "/").strip() for name in path), [])
        else:
            questions.append(question)
    return found


def graded(question, value):
    """The first answer that fits counts."""
    for answer in question.findall("answer"):
        target = answer.findtext("text")
        if target == "*" or abs(float(target) - value) <= float(answer.findtext("tolerance")):
            return answer.get("fraction"), answer.findtext("feedback/text")
    return None


def test_each_template_is_a_category_of_variants(tsbook):
    tsbook("sheet --moodle --templates own.py --variants 5 --title", "/A/B/ & é")
    assert Path("moodle.xml").read_bytes().startswith(b"<?xml")
    top = ("top", "/A/B/ &amp; é")
    assert {path: len(questions) for path, questions in categories().items()} == {
        (*top, "Chapter 90", "Quarter a number (quarter-a-number)"): 5,
        (*top, "Chapter 90", "Read the &lt;last&gt; value / step (read-the-last-value)"): 5,
        (*top, "Chapter 91", "Add one (add-one)"): 5,
    }


def test_a_number_has_its_tolerance_mistakes_hint_and_working(tsbook):
    tsbook("sheet --moodle --templates own.py --problems quarter-a-number --variants 5")
    for question in next(iter(categories().values())):
        x = int(re.search(r"\\\(x = (\d+)\\\)", question.findtext("questiontext[@format='html']/text"))[1])
        assert question.get("type") == "numerical" and question.findtext("name/text")
        assert [graded(question, x / 4 + miss)[0] for miss in (0, 0.009, 0.011)] == ["100", "100", "0"]
        assert graded(question, x / 2) == ("0", f"<p>You halved {x}.</p>\n")
        assert "Halve it twice" in question.findtext("hint/text")
        assert rf"\[x / 4 = {x // 4}" in question.findtext("generalfeedback/text")


def test_a_choice_has_its_picture_and_one_right_answer(tsbook):
    tsbook("sheet --moodle --templates own.py --problems read-the-last-value --variants 5 --out to/bank.xml")
    for question in next(iter(categories("to/bank.xml").values())):
        text, (file,) = question.findtext("questiontext/text"), question.findall("questiontext/file")
        assert f'src="@@PLUGINFILE@@{file.get("path")}{file.get("name")}"' in text and "0 &lt; t" in text
        assert ElementTree.fromstring(base64.b64decode(file.text)).tag.endswith("svg")
        (right,), wrong = (question.findall(f"answer[@fraction='{share}']") for share in (100, 0))
        assert re.search(r"(\d+)\]\n", text)[1] in right.findtext("text")
        assert {a.findtext("feedback/text")[15:20] for a in wrong} == {"first", "fifth"}
        assert (question.get("type"), question.findtext("single")) == ("multichoice", "true")


def test_no_variant_is_repeated_or_is_one_that_the_book_shows(tsbook):
    said = tsbook("sheet --moodle --templates own.py --problems add-one --variants 60")
    texts = [question.findtext("questiontext/text") for question in next(iter(categories().values()))]
    texts = [re.search(r"\d+", text)[0] for text in texts]
    published = {re.search(r"\d+", ts.practice.problem("add-one", seed).question)[0] for seed in range(20)}
    assert len(set(texts)) == len(texts) > 15 and not published & set(texts) and "Fewer than 60" in said


def test_a_chapter_of_the_book_has_no_dollar_signs_left(tsbook):
    tsbook("sheet --moodle --chapters 4 --variants 1 --out bank")
    assert len(categories("bank/moodle.xml")) == sum(
        len(ts.practice.problem(n).parts) for n in ts.practice.names(4)
    )
    assert not set("$−") & set(Path("bank/moodle.xml").read_text("utf-8"))
    with pytest.raises(CommandError, match="never overwritten"):
        tsbook("sheet --moodle --chapters 4 --out bank")


def test_each_part_is_a_pool_that_states_the_earlier_answers(tsbook):
    tsbook("sheet --moodle --problems forecast-an-arma-in-full --variants 3")
    pools = list(categories().values())
    assert [[q.findtext("defaultgrade") for q in pool] for pool in pools] == [[m] * 3 for m in "12121"]
    texts = [question.findtext("questiontext/text") for pool in pools for question in pool]
    assert len({re.search(r"(?s)A long series.*?that value as.*?</p>", text)[0] for text in texts}) == 15
    for question in pools[4]:
        text = question.findtext("questiontext/text")
        *_, forecast, se = map(float, re.findall(r"The answer is: .*?\\\((.*?)\\\)", text))
        reach = 1.96 * se * (1 if "upper" in text else -1)
        assert [graded(question, forecast + side)[0] for side in (reach, -reach, 0)] == ["100", "50", "0"]


def test_code_and_maths_are_hidden_from_the_filter_for_emoticons(tsbook):
    tsbook("sheet --moodle --problems forecast-your-own-series compute-a-sample-autocorrelation --variants 1")
    for text in ElementTree.parse("moodle.xml").iter("text"):
        filtered = re.sub(r'(?s)<span class="nolink">.*?</span>|<pre>.*?</pre>', "", text.text)
        assert "<code>" not in filtered and "\\(" not in filtered and "\\[" not in filtered
