"""The one widget class behind every explorer."""

import base64
from collections.abc import Mapping
from typing import Any

import anywidget
import traitlets

from ..series.errors import InputError
from ..theory.model import ARIMA
from . import page, picture
from .controls import Control
from .engines import quantities_of, scene_of
from .panel import Spec

MIME_TYPE = "application/vnd.tsbook.explorer+json"


class _Setting(traitlets.TraitType):
    """A trait that holds whatever its control accepts."""

    def __init__(self, control: Control) -> None:
        super().__init__(control.start)
        self.control = control

    def validate(self, owner: Any, value: Any) -> Any:
        return self.control.check(value, str(self.name))


def check_names(controls: Mapping[str, Any]) -> None:
    for name in controls:
        if name.startswith("_") or not name.isidentifier() or hasattr(Explorer, name):
            raise InputError(f"A control cannot be called {name!r}, which widgets reserve. Rename it.")


class Explorer(anywidget.AnyWidget):
    """What every explorer function returns: a widget with one trait for each control.

    Setting a trait moves the control and moving the control sets the trait, so ``observe`` and
    ``ipywidgets.link`` work. On the published page the same figure runs with no Python behind it.

    Examples
    --------
    >>> explorer = ts.explore.forecast()
    >>> explorer.phi1 = 0.5
    >>> explorer.model.phi
    (0.5,)
    """

    _esm = page.module()
    _css = page.stylesheet()
    _spec = traitlets.Dict().tag(sync=True)

    def __init__(self, spec: Spec, controls: Mapping[str, Control]) -> None:
        check_names(controls)
        description = spec["description"] or f"{spec['title']}, as {' and '.join(controls)} change."
        self.add_traits(**{name: _Setting(control).tag(sync=True) for name, control in controls.items()})
        super().__init__(_spec=spec | {"description": str(description)})

    @property
    def values(self) -> dict[str, Any]:
        """The value of each control, by name."""
        return {control["name"]: getattr(self, control["name"]) for control in self._spec["controls"]}

    @property
    def model(self) -> ARIMA | None:
        """The model that the controls now describe. A sweep has none."""
        return quantities_of(self._spec, self.values).model if self._spec["engine"] == "model" else None

    @property
    def sentence(self) -> str:
        """The words now under the controls: any warning, then the results."""
        scene = scene_of(self._spec, self.values)
        return f"{scene['warning']} {scene['sentence']}".strip()

    def _state(self) -> Spec:
        description = f"{self._spec['description']} {self.sentence}".strip()
        return {**self._spec, "values": self.values, "description": description}

    def __repr__(self) -> str:
        return f"Explorer: {self._spec['title']} ({', '.join(self.values)})"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        still = picture.png(scene_of(self._spec, self.values), self.values)
        extra = {MIME_TYPE: self._state(), "image/png": base64.b64encode(still).decode()}
        return {**data, **extra, "text/plain": repr(self)}, metadata
