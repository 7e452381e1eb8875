"""A class's work, from setting to marks: ``tsbook sheet`` and ``tsbook mark``.

`setting.py` writes the sheets, `results.py` the marks and `moodle.py` the bank for Moodle. The stored key
of `key.py` is all that passes from setting to marking.
"""
