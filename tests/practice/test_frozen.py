"""A name and a seed give the same problem in every release. The wording may be mended; the numbers may not.

For a new template, add to frozen.json the line that its failure gives.
"""

import hashlib
import json
import re
from pathlib import Path

import pytest

import tsbook as ts

FROZEN = json.loads(Path(__file__).with_name("frozen.json").read_text("utf-8"))


def digest(name):
    facts = []
    for p in (ts.practice.problem(name, seed) for seed in [*range(9), 2**255]):
        shown = " ".join([p.statement, *(panel.description for panel in p.figure)])
        facts.append([re.findall(r"-?\d+(?:\.\d+)?", shown), *(part.key.answer for part in p.parts)])
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:12]


@pytest.mark.parametrize("name", sorted({*FROZEN, *ts.practice.names()}))
def test_a_template_keeps_its_numbers(name):
    assert digest(name) == FROZEN.get(name), f'"{name}": "{digest(name)}"'
