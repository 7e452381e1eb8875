import re

from markdown_it import MarkdownIt

import tsbook as ts
from tsbook_tools.site.reference.entries import entry, markdown, reference


def test_every_public_name_and_method_has_an_entry():
    headings = {block.partition(" ")[2].strip("`") for block in reference() if block.startswith("###")}
    assert {f"ts.{name}" for name in ts.__all__ if name != "explore"} <= headings
    assert {f"ts.explore.{name}" for name in ts.explore.__all__} <= headings
    assert {"ARIMA.psi", "ARIMA.is_stationary", "Forecast.explain"} <= headings


def test_what_a_function_returns_has_an_entry_with_its_fields_and_methods_and_no_call():
    blocks = list(reference())
    assert 'href="#Decomposition"' in blocks[blocks.index("### `Decomposition`") - 1]
    assert "`error`, `adjusted`, " in blocks[blocks.index("### `Decomposition`") + 1]
    assert {"#### `Diagnostics.plot_qq`", "#### `Periodogram.peaks`", "#### `ByLag.plot`"} <= set(blocks)
    assert not [
        block for block in blocks if block.startswith(("```python\nByLag(", "```python\nEvaluation("))
    ]


def test_every_entry_says_something_and_no_call_shows_what_is_private():
    blocks = list(reference())
    assert "" not in blocks
    calls = [block for block in blocks if block.startswith("```python")]
    assert len(calls) > 100 and [call for call in calls if re.search(r"[( ]_\w| at 0x", call)] == []


def test_a_result_or_a_constant_lists_its_fields_after_its_summary():
    for thing, first in [(ts.Forecast, "history"), (ts.Fit, "model"), (ts.colours, "data")]:
        assert f". The fields are `{first}`, " in list(entry("###", "name", thing))[1]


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
