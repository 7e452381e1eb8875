"""The lecturer's kit: ``tsbook sheet``, ``tsbook mark`` and ``tsbook exam``.

`setting.py` writes the sheets, and `results.py` the marks. The stored key of `key.py` is all that passes
between the two. `moodle.py` and `canvas.py` write the quiz of `quiz.py`, and `exam.py` a paper to print.
"""
