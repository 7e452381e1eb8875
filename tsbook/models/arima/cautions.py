"""Signs, in plain words, that a fitted model should not be taken at face value."""

import numpy as np

from ...theory.model import ARIMA
from ...theory.polynomials import inverse_roots

NEAR_THE_CIRCLE = 0.99  # for the modulus of an inverse root of one factor
NEARLY_CANCELS = 0.1  # for the distance between an AR and an MA inverse root


def factors(model: ARIMA) -> dict[str, np.ndarray]:
    """The inverse roots of each factor. Those of a seasonal factor are in terms of B^s."""
    return {
        "AR": inverse_roots(np.negative(model.phi)),
        "MA": inverse_roots(model.theta),
        "seasonal AR": inverse_roots(np.negative(model.seasonal_phi)),
        "seasonal MA": inverse_roots(model.seasonal_theta),
    }


def root_cautions(model: ARIMA) -> list[str]:
    roots, found = factors(model), []
    for name, values in roots.items():
        if len(values) and (size := np.abs(values).max()) > NEAR_THE_CIRCLE:
            found.append(_on_the_edge(model, name, size, values[np.abs(values).argmax()]))
    for kind in ("", "seasonal "):
        ar, ma = roots[f"{kind}AR"], roots[f"{kind}MA"]
        if len(ar) and len(ma) and (gap := np.abs(ar[:, None] - ma).min()) < NEARLY_CANCELS:
            found.append(
                f"The {kind}AR and MA parts have roots that nearly cancel (inverse roots {gap:.3f} apart). "
                "A model with one term fewer on each side may fit as well."
            )
    return found


def _on_the_edge(model: ARIMA, name: str, size: float, root: complex) -> str:
    is_ar, where = name.endswith("AR"), f"(inverse root of modulus {size:.3f})"
    if size > 1.0005:
        return f"The {name} part is not {'stationary' if is_ar else 'invertible'} {where}. Try another order."
    differenced = model.seasonal_d if name.startswith("seasonal") else model.d
    if abs(root - 1) > 0.05 or not (is_ar or differenced):
        advice = "Standard errors are unreliable there."
    else:
        advice = "The series may need another difference." if is_ar else "The series may be overdifferenced."
    return f"The {name} part has a root near the unit circle {where}. {advice}"
