"""The paths and rules are those of Canvas's QTI importer, in gems/plugins/qti_exporter."""

import html
import re
import zipfile
from urllib.parse import unquote
from xml.etree import ElementTree


def test_a_quiz_draws_one_variant_of_each_question_with_its_maths_and_pictures(tsbook):
    problems = "quarter-a-number read-the-last-value forecast-an-arma-in-full"
    tsbook(f"sheet --canvas --templates own.py --problems {problems} --variants 4 --title", "A & <B>")
    package = zipfile.ZipFile("canvas.zip")
    manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
    listed = [file.get("href") for file in manifest.findall(".//{*}file")]
    assert {*listed, "imsmanifest.xml"} == set(package.namelist())
    quiz, meta = (ElementTree.fromstring(package.read(name)) for name in listed[:2])
    assert [meta.findtext("{*}" + name) for name in ("title", "points_possible")] == ["A & <B>", "9"]
    groups = quiz.findall("{*}assessment/{*}section/{*}section")
    assert [group.findtext(".//{*}points_per_item") for group in groups] == list("1112121")
    assert {(g.findtext(".//{*}selection_number"), len(g.findall("{*}item"))) for g in groups} == {("1", 4)}

    for item in groups[0].findall("{*}item"):
        text = item.findtext("{*}presentation/{*}material/{*}mattext")
        address, tex = re.findall(r'src="/equation_images/(.*?)".*?data-equation-content="(.*?)"', text)[1]
        assert unquote(unquote(address)) == html.unescape(tex) and "\\(" not in text
        # Canvas takes every condition on a number for a right answer, so there must be only the one.
        (low,), (high,) = (item.findall(".//{*}" + end) for end in ("vargte", "varlte"))
        x = int(tex.removeprefix("x = "))
        assert (float(low.text), float(high.text)) == (round(x / 4 - 0.01, 2), round(x / 4 + 0.01, 2))

    for item in groups[1].findall("{*}item"):
        text = item.findtext("{*}presentation/{*}material/{*}mattext")
        picture = unquote(re.search(r'src="(%24.*?)"', text)[1]).removeprefix("$IMS-CC-FILEBASE$/")
        assert ElementTree.fromstring(package.read(picture)).tag.endswith("svg")
        (right,) = item.findall(".//{*}respcondition/{*}setvar/..//{*}varequal")
        chosen = item.findtext(f".//{{*}}response_label[@ident='{right.text}']//{{*}}mattext")
        assert 'content="{}"'.format(re.search(r"(\d+)\]\n", text)[1]) in chosen
