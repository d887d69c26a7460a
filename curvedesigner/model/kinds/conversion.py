"""Changing a curve's kind."""

from dataclasses import fields
from typing import Any

import numpy as np

from curvedesigner.model.kinds.base import Definition
from curvedesigner.model.kinds.function import FunctionCurve
from curvedesigner.model.kinds.through import ORDERS, SIDES, Interpolating, ThroughPoints


def kinds_for(definition: Definition) -> list[type[Definition]]:
    """The kinds that a curve can be given, its own among them."""
    if isinstance(definition, Interpolating):
        return [ThroughPoints, FunctionCurve]
    return [type(definition)]


def converted(definition: Definition, kind: type[Definition]) -> Definition:
    """A spline through the same points, as y(x) or parametric. Given derivatives are with respect
    to another parameter there, so a tangent keeps its direction and a second derivative goes."""
    if type(definition) is kind:
        return definition
    shared: dict[str, Any] = {f.name: getattr(definition, f.name) for f in fields(Interpolating)}
    shared["periodic"] = False
    for side in SIDES:
        value = np.array(shared[f"{side}_value"])
        if shared[side] == "tangent" and value.any():
            shared[f"{side}_value"] = value / np.hypot(*value)
        elif shared[side] in ORDERS:
            shared[side] = "natural"
    return kind(**shared)
