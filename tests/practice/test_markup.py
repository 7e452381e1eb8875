import html

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tsbook.practice import table
from tsbook_tools.markup import as_html


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("$a_1 * b_2 * c$", r'<p><span class="math">\(a_1 * b_2 * c\)</span></p>'),
        ("$$\na &< b \\\\\n- c\n$$", '<div class="math">\\[a &amp;&lt; b \\\\\n- c\\]</div>'),
        ("$$x = 1$$", r'<div class="math">\[x = 1\]</div>'),
        (r"It costs \$5 or \$6.", "<p>It costs $5 or $6.</p>"),
        ("<script>x</script>", "<p>&lt;script&gt;x&lt;/script&gt;</p>"),
        ("`$x$`", "<p><code>$x$</code></p>"),
    ],
)
def test_markdown_becomes_html(markdown, expected):
    assert as_html(markdown).strip() == expected


def test_a_display_straight_after_a_line_is_still_displayed():
    assert r'<div class="math">\[x = 1\]</div>' in as_html("So\n$$x = 1$$")


def test_a_table_keeps_its_maths():
    written = as_html(table({"$h$": [1, 2], r"$\rho(h)$": [0.5, -0.25]}))
    assert r'<span class="math">\(\rho(h)\)</span></td>' in written and ">−0.25</td>" in written


@settings(derandomize=True, max_examples=100)
@given(st.text("ab_*<>&^{}[]`", min_size=1))
def test_tex_arrives_unchanged(tex):
    assert html.unescape(as_html(f"${tex}$")) == f'<p><span class="math">\\({tex}\\)</span></p>\n'
