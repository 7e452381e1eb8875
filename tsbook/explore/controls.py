"""What a reader can move. Each control checks its own values, and its fields describe it to the page."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar

import numpy as np

from ..series.arguments import one_of, real, whole
from ..series.errors import InputError
from .panel import Spec, role_of

MAX_OPTIONS = 12


class Control:
    """Anything that a reader sets. Its ``kind`` names the function in js/controls.js that draws it."""

    kind: ClassVar[str]
    start: Any
    label: str
    colour: str = "forecast"

    def check(self, value: Any, name: str) -> Any:
        """The value in the form that the page stores, or an ``InputError``."""
        raise NotImplementedError


@dataclass(frozen=True)
class Slider(Control):
    """A number within a range. It is a whole number if ``low`` and ``step`` are.

    Parameters
    ----------
    low, high, step : float
        The two ends, and the distance between settings.
    start : float, optional
        By default, the setting nearest the middle.
    label : str, optional
        The words beside it. By default, the control's name.
    colour : str, default "forecast"
        A name in ``ts.colours``.

    Examples
    --------
    >>> ts.explore.Slider(-0.9, 0.9, 0.3, label="φ", colour="ar").start
    0.0
    """

    low: float
    high: float
    step: float = 1
    start: Any = None
    _: KW_ONLY
    label: str = ""
    colour: str = "forecast"
    kind = "slider"

    def __post_init__(self) -> None:
        low, high, step = (real(getattr(self, name), name) for name in ("low", "high", "step"))
        if not 0 < step <= (high - low) * (1 + 1e-9):
            raise InputError(
                f"A slider cannot run from {low:g} to {high:g} in steps of {step:g}. "
                "Give low, then a larger high, then a positive step that fits between them."
            )
        vars(self).update(low=low, high=high, step=step)
        vars(self).update(high=_step_at(self, count_settings(self) - 1))
        middle = _step_at(self, (count_settings(self) - 1) // 2)
        vars(self).update(start=self.check(middle if self.start is None else self.start, "start"))

    def check(self, value: Any, name: str) -> float:
        """The value, if it is in range. A slider of whole numbers moves it to the nearest step."""
        number, slack = real(value, name), 1e-9 * self.step
        if not self.low - slack <= number <= self.high + slack:
            raise InputError(f"{name} must lie from {self.low:g} to {self.high:g}, not {number:g}.")
        return _step_at(self, int((number - self.low) / self.step + 0.5)) if _is_whole(self) else number


@dataclass(frozen=True)
class Choice(Control):
    """One of a few words or numbers.

    Parameters
    ----------
    options : list of str or float
        From 1 to 12 different ones.
    start : str or float, optional
        By default, the first.
    label : str, optional
        The words beside it. By default, the control's name.

    Examples
    --------
    >>> ts.explore.Choice(["additive", "multiplicative"], label="Kind").start
    'additive'
    """

    options: Sequence[Any]
    start: Any = None
    _: KW_ONLY
    label: str = ""
    kind = "choice"

    def __post_init__(self) -> None:
        given = self.options if np.iterable(self.options) and not isinstance(self.options, str) else []
        options = [option.item() if isinstance(option, np.generic) else option for option in given]
        plain = all(isinstance(o, str) or isinstance(o, int | float) and np.isfinite(o) for o in options)
        if not plain or not 1 <= len(set(options)) == len(options) <= MAX_OPTIONS:
            raise InputError(
                f"A choice needs a list of 1 to {MAX_OPTIONS} different words or numbers, not "
                f"{self.options!r:.60}. Offer names, and look up what they stand for in your function."
            )
        vars(self).update(options=options)
        vars(self).update(start=self.check(options[0] if self.start is None else self.start, "start"))

    def check(self, value: Any, name: str) -> Any:
        """The value, if it is one of the options."""
        return self.options[self.options.index(one_of(value, name, self.options))]


@dataclass(frozen=True)
class Switch(Control):
    """On or off.

    Parameters
    ----------
    start : bool, default False
        Whether it starts on.
    label : str, optional
        The words beside it. By default, the control's name.

    Examples
    --------
    >>> ts.explore.Switch(label="Take logs").start
    False
    """

    start: bool = False
    _: KW_ONLY
    label: str = ""
    kind = "switch"

    def __post_init__(self) -> None:
        vars(self).update(start=self.check(self.start, "start"))

    def check(self, value: Any, name: str) -> bool:
        """The value, if it is true or false."""
        return bool(one_of(value, name, (False, True)))


@dataclass(frozen=True)
class Shuffle(Control):
    """A button that draws a new seed, and turns on the switch that ``shows`` the result."""

    start: int = 0
    label: str = "New shocks"
    shows: str | None = None
    kind = "shuffle"

    def check(self, value: Any, name: str) -> int:
        return whole(value, name, 0, 10**9)


@dataclass(frozen=True)
class Quiz(Control):
    """One answer for each seed, held as a dictionary from the seed's digits to the option."""

    options: Sequence[str]
    start: Any
    label: str
    kind = "quiz"

    def check(self, value: Any, name: str) -> dict[str, str]:
        if not isinstance(value, Mapping) or not all(str(seed).isdecimal() for seed in value):
            raise InputError(f"{name} must be a dictionary from seeds to answers, not {value!r:.60}.")
        return {str(seed): one_of(guess, name, self.options) for seed, guess in value.items()}


def _is_whole(slider: Slider) -> bool:
    return slider.low % 1 == slider.step % 1 == 0


def _step_at(slider: Slider, position: int) -> float:
    value = round(slider.low + position * slider.step, 9 - int(np.log10(min(slider.step, 1)))) + 0.0
    return int(value) if _is_whole(slider) else value


def count_settings(control: Slider | Choice | Switch) -> int:
    """How many ``settings`` there are, without listing those of a slider, which may be too many."""
    if isinstance(control, Slider):
        return int((control.high - control.low) / control.step + 1e-9) + 1
    return len(settings(control))


def settings(control: Slider | Choice | Switch) -> list[Any]:
    """Every value that a reader can give the control."""
    if isinstance(control, Slider):
        return [_step_at(control, position) for position in range(count_settings(control))]
    return list(control.options) if isinstance(control, Choice) else [False, True]


def describe_controls(controls: Mapping[str, Control]) -> list[Spec]:
    """The controls as the page reads them."""
    return [
        {key: value for key, value in vars(control).items() if key != "colour"}
        | {"kind": control.kind, "name": name, "role": role_of(control.colour)}
        | {"label": str(control.label or name.replace("_", " "))}
        for name, control in controls.items()
    ]


def as_control(given: Any, name: str) -> Any:
    """A control, from itself or from the shorthand of ``ipywidgets.interact``."""
    if isinstance(given, Control):
        return given
    if isinstance(given, bool):
        return Switch(given)
    if isinstance(given, tuple) and len(given) in (2, 3, 4):
        return Slider(*given)
    if isinstance(given, range):
        return Slider(given.start, given.stop - 1, given.step)
    if isinstance(given, list):
        return Choice(given)
    raise InputError(
        f"{name}={given!r:.60} is not a control. Give (low, high, step) for a slider, a list for a choice, "
        "or True or False for a switch."
    )


def started(controls: Mapping[str, Any], start: Mapping[str, Any]) -> dict[str, Any]:
    """The controls, with those that ``start`` names starting from its values."""
    moved = dict(controls)
    for name, value in start.items():
        control = controls[one_of(name, "The name of a control", list(controls))]
        moved[name] = replace(control, start=control.check(value, name))
    return moved
