"""Problems that mark themselves: ``ts.practice``. See "Writing your own problems" in the book."""

from .bank import load, names, problem, template
from .coding import check
from .picture import Panel, band, correlogram, line, points, stems, time_plot
from .problems import Problem
from .question import Part, Question, need
from .widget import chapter
from .writing import code, num, pick, table, terms

__all__ = [
    "Panel",
    "Part",
    "Problem",
    "Question",
    "band",
    "chapter",
    "check",
    "code",
    "correlogram",
    "line",
    "load",
    "names",
    "need",
    "num",
    "pick",
    "points",
    "problem",
    "stems",
    "table",
    "template",
    "terms",
    "time_plot",
]
