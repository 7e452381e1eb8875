"""The form's style, and words, pictures and files as HTML."""

import base64
import html
import io
import warnings
from typing import Any

STYLE = """<style>
.tsbook-workbook { max-width: 46rem }
.tsbook-workbook > * { flex-shrink: 0 }
.tsbook-workbook .widget-html-content { line-height: 1.5; min-width: 0; overflow-x: auto }
.tsbook-workbook h3 { margin: 1.2em 0 0.2em; font-size: 1.15em }
.tsbook-workbook p { margin: 0.4em 0; overflow-wrap: anywhere }
.tsbook-workbook img { max-width: 100% }
.tsbook-workbook table { border-collapse: collapse; font-variant-numeric: tabular-nums }
.tsbook-workbook :is(th, td) { padding: 0.1em 0.7em; text-align: right; white-space: nowrap }
.tsbook-workbook [role=alert] { border-left: 4px solid #d55e00; padding: 0.3em 0.7em }
.tsbook-workbook a[download] { display: inline-block; margin: 0.5em 0; padding: 0.3em 1em;
  border: 1px solid; border-radius: 3px; font-weight: 600 }
</style>"""


def words(text: str, alert: bool = False) -> str:
    role = "alert" if alert else "status"
    return f'<p role="{role}" class="mathjax_ignore">{html.escape(text)}</p>'


def png(ax: Any) -> bytes:
    import matplotlib.pyplot as plt

    plt.close(ax.figure)  # or the notebook would draw it a second time
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        ax.figure.savefig(png := io.BytesIO(), format="png", dpi=170)
    return png.getvalue()


def address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def picture(ax: Any, description: str) -> str:
    return f'<img alt="{description}" src="{address("image/png", png(ax))}">'
