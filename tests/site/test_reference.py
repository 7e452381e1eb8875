import re

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt
from mdit_py_plugins.deflist import deflist_plugin

import tsbook as ts
from tsbook_tools.site.reference import entries
from tsbook_tools.site.reference.docstrings import markdown
from tsbook_tools.site.reference.entries import entry, reference


def test_every_public_name_and_method_has_an_entry():
    headings = {block.partition(" ")[2].strip("`") for block in reference() if block.startswith("###")}
    assert {f"ts.{name}" for name in ts.__all__ if name != "explore"} <= headings
    assert {f"ts.explore.{name}" for name in ts.explore.__all__} <= headings
    assert {"ARIMA.psi", "ARIMA.is_stationary", "Forecast.explain"} <= headings


def test_what_a_function_returns_has_an_entry_with_its_fields_and_methods_and_no_call():
    text = "\n".join(reference())
    assert 'href="#Decomposition"' in text
    assert "by_horizon" in text.partition("### `Evaluation`")[2].partition("\n### ")[0]
    assert all(
        f"#### `{name}`" in text for name in ("Diagnostics.plot_qq", "Periodogram.peaks", "ByLag.plot")
    )
    assert "```python\nByLag(" not in text and "```python\nEvaluation(" not in text


def test_every_entry_says_something_and_no_call_shows_what_is_private():
    blocks = list(reference())
    assert "" not in blocks
    calls = [block for block in blocks if block.startswith("```python")]
    assert len(calls) > 100 and [call for call in calls if re.search(r"[( ]_\w| at 0x", call)] == []


def test_a_result_or_a_constant_lists_its_fields():
    for thing, field in [(ts.Forecast, "history"), (ts.Fit, "model"), (ts.colours, "data")]:
        assert re.search(rf"`[\w, ]*\b{field}\b[\w, ]*`", "\n".join(entry("###", "name", thing)))


def shown(name, thing):
    text = "\n\n".join(entry("###", name, thing))
    return BeautifulSoup(MarkdownIt().use(deflist_plugin).render(text), "html.parser")


def terms(page):
    return [(term.text, term.find_next("dd").text.split()[0]) for term in page("dt")]


def test_numpydoc_sections_become_definition_lists_and_code():
    def smooth(y, kind="a"):
        """gamma(0), ..., gamma(n)

        Section 4.4. More.

        Parameters
        ----------
        y : array_like
            Values of `y`, such that::

                y_1 < y_2
        kind : {"a", "b"}, default "a"
            Which.

        Returns
        -------
        Series
            Smoothed.

        Notes
        -----
        Slow.

        Examples
        --------
        >>> smooth([1])
        1
        """

    page = shown("ts.smooth", smooth)
    assert terms(page) == [
        ("y : array_like", "Values"),
        ('kind : {"a", "b"}, default "a"', "Which."),
        ("Series", "Smoothed."),
    ]
    assert page.dd.pre.text == "y_1 < y_2\n" and page.dd.code.text == "y"
    assert [p.text for p in page("p", recursive=False)] == ["gamma(0), ..., gamma(n)", "More.", "Slow."]
    assert page.select_one(".language-pycon").text == ">>> smooth([1])\n1\n"


def test_what_a_class_inherits_is_in_its_entry_or_linked_from_it(monkeypatch):
    class Base:
        """Any model.

        Attributes
        ----------
        y : Series
            Data.
        """

        def forecast(self):
            """Ahead."""

    class Child(Base):
        """One model."""

    Base.__module__ = Child.__module__ = "tsbook.models"
    monkeypatch.setattr(entries, "public", lambda: {"ts.Child": Child})
    assert "Child.forecast" in entries.with_members("ts.Child", Child)
    assert terms(shown("ts.Child", Child)) == [("y : Series", "Data.")]

    monkeypatch.setattr(entries, "public", lambda: {"ts.Child": Child, "ts.Base": Base})
    assert list(entries.with_members("ts.Child", Child)) == ["ts.Child"]
    assert [link["href"] for link in shown("ts.Child", Child)("a")] == ["#ts.Base", "#Base.forecast"]


def test_a_quoted_value_is_code_so_that_its_quotes_stay_straight():
    assert list(markdown('Give "," or ``f("a", "b")``, "in words".')) == [
        'Give `","` or `f("a", "b")`, "in words".'
    ]


def test_prose_stays_text_and_formulas_and_examples_become_code():
    docstring = "If |a| < 1, a*b*c_1 and ``x_*``::\n\n    a = b\n\n    c = d\n\nSo:\n>>> 1 + 1\n2\n>>> 3\n3"
    assert MarkdownIt().render("\n\n".join(markdown(docstring))) == (
        "<p>If |a| &lt; 1, a*b*c_1 and <code>x_*</code>:</p>\n"
        '<pre><code class="language-text">a = b\n\nc = d\n</code></pre>\n'
        "<p>So:</p>\n"
        '<pre><code class="language-pycon">&gt;&gt;&gt; 1 + 1\n2\n&gt;&gt;&gt; 3\n3\n</code></pre>\n'
    )
