"""Turns a description and the controls' values into a scene, as js/engines.js does on the page."""

from collections.abc import Callable, Mapping
from typing import Any

from .panel import Spec
from .quantities import Quantities
from .text import fill


def _holds(item: Any, q: Any) -> bool:
    """Whether an item has no condition, or one such as "causal !invertible" that holds."""
    terms = item.get("when", "").split() if isinstance(item, dict) else []
    return all(bool(getattr(q, word.lstrip("!"))) != word.startswith("!") for word in terms)


def words(node: Spec, q: Any) -> str:
    return " ".join(fill(phrase["text"], q) for phrase in node["phrases"] if _holds(phrase, q))


def _resolve(node: Any, look_up: Callable[[Any], Any], q: Any = None) -> Any:
    """A description with its references looked up, its phrases chosen and its unwanted layers left out."""
    if isinstance(node, list):
        return [_resolve(item, look_up, q) for item in node if _holds(item, q)]
    if not isinstance(node, dict):
        return node
    if "ref" in node:
        return _resolve(look_up(node["ref"]), look_up, q)
    if "phrases" in node:
        return words(node, q)
    return {key: _resolve(value, look_up, q) for key, value in node.items()}


def _position(control: Spec, value: Any) -> int:
    if control["kind"] == "slider":
        return int((value - control["low"]) / control["step"] + 0.5)
    return control["options"].index(value) if "options" in control else int(value)


def quantities_of(spec: Spec, values: Mapping[str, Any]) -> Quantities:
    """The chosen case comes last, so it can fix a control that it has no use for."""
    fixed = {}
    for control in spec["controls"]:
        if control["name"] == spec["case_control"]:
            fixed = spec["cases"][_position(control, values[control["name"]]) % len(spec["cases"])]
    return Quantities({**spec["data"], **values, **fixed})


def scene_of(spec: Spec, values: Mapping[str, Any]) -> Spec:
    if spec["engine"] == "model":
        q = quantities_of(spec, values)
        return _resolve(spec["scene"], lambda name: getattr(q, name), q)
    frame = 0
    for control, size in zip(spec["controls"], spec["shape"], strict=True):
        frame = frame * size + _position(control, values[control["name"]])
    return _resolve(spec["frames"][frame], spec["pool"].__getitem__)
