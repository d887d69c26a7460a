"""The spline through points."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from curvedesigner.errors import CurveError
from curvedesigner.geometry.affine import Affine
from curvedesigner.geometry.bspline import BSpline
from curvedesigner.geometry.interpolate import corner_flags, interpolate, parameter_values
from curvedesigner.model.kinds.base import Definition, Option, Role, closed_option, one_of
from curvedesigner.numerics.arrays import Floats, Ints, as_points

DEGREES = {1: "1: straight lines", 2: "2: quadratic", 3: "3: cubic"}
END_CONDITIONS = {
    "natural": "Natural",
    "not-a-knot": "Not-a-knot",
    "tangent": "Given tangent",
    "second": "Given 2nd derivative",
}
ORDERS = {"tangent": 1, "second": 2}
SIDES = ("start", "end")
_PARAMETERS = {"chord": "Chord length", "centripetal": "Centripetal", "uniform": "Uniform"}
_END_HINT = (
    "Natural: no curvature at this end. Not-a-knot: the outer two pieces are one. "
    "Given tangent: drag its handle. Periodic: both ends continue into each other."
)


@dataclass(frozen=True, eq=False)
class Interpolating(Definition):
    """What splines through points share. `start_value` and `end_value` are the derivatives, with
    respect to the parameter, that a "tangent" or "second" end asks for."""

    joint_types: ClassVar[tuple[str, ...]] = ("smooth", "corner")
    value_parts: ClassVar[tuple[str, ...]] = ("x", "y")

    degree: int = 3
    corners: tuple[int, ...] = ()
    periodic: bool = False
    start: str = "natural"
    end: str = "natural"
    start_value: tuple[float, ...] = (0.0, 0.0)
    end_value: tuple[float, ...] = (0.0, 0.0)

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self.degree, DEGREES, "The degree")
        one_of(self.periodic, (False, True), "periodic")
        flags = corner_flags(self.corners, len(self.points))
        self._set("corners", tuple(np.flatnonzero(flags).tolist()))
        for side in SIDES:
            one_of(getattr(self, side), END_CONDITIONS, f"The {side} condition")
            value = as_points([getattr(self, f"{side}_value")], f"The {side} derivative")[0]
            self._set(f"{side}_value", tuple(value.tolist()))

    @property
    def parameter_values(self) -> Floats:
        """The shape's parameter at each point."""
        raise NotImplementedError

    @cached_property
    def grips(self) -> Floats:
        handles = [
            self.points[self._tip(side)] + self._lever(side) * self._value(side)
            for side in self._handled
        ]
        return np.vstack([self.points, *handles]) if handles else self.points

    @cached_property
    def roles(self) -> Ints:
        roles = np.full(len(self.grips), Role.SMOOTH)
        roles[list(self.corners)], roles[len(self.points) :] = Role.CORNER, Role.HANDLE
        return roles

    @property
    def links(self) -> Ints:
        pairs = [(self._tip(side), len(self.points) + i) for i, side in enumerate(self._handled)]
        return np.array(pairs, dtype=np.intp).reshape(-1, 2)

    def options(self) -> list[Option]:
        options = [Option("degree", "Degree", self.degree, "The degree of each piece", DEGREES)]
        choices = END_CONDITIONS | {"periodic": "Periodic (both ends)"}
        for side in SIDES if self.degree > 1 else ():
            condition = "periodic" if self.periodic else getattr(self, side)
            options.append(Option(side, side.title(), condition, _END_HINT, choices))
            if condition in ORDERS:
                value = tuple(self._value(side)[-len(self.value_parts) :].tolist())
                hint = "The derivative with respect to the curve's parameter"
                options.append(Option(f"{side}_value", "", value, hint, parts=self.value_parts))
        return options

    def with_option(self, key: str, value: Any) -> Definition:
        if key not in SIDES:
            return super().with_option(key, value)
        if value == "periodic":
            return replace(self, periodic=True)
        changes: dict[str, Any] = {key: value, "periodic": False}
        if value in ORDERS:  # begin with what the curve has now, so that it does not jump
            at = self.parameter_values[self._tip(key)]
            changes[f"{key}_value"] = self.shape(at, ORDERS[value])
        return replace(self, **changes)

    def with_joints(self, indices: Collection[int], joint: str) -> Self:
        if joint not in self.joint_types:
            return super().with_joints(indices, joint)
        chosen, corners = {i for i in indices if i < len(self.points)}, set(self.corners)
        return replace(
            self, corners=tuple(corners | chosen if joint == "corner" else corners - chosen)
        )

    def placed(self, indices: Ints, positions: Floats) -> Self:
        on_curve = indices < len(self.points)
        moved = super().placed(indices[on_curve], positions[on_curve])
        changes: dict[str, Any] = {}
        for index, position in zip(indices[~on_curve], positions[~on_curve], strict=True):
            side = self._handled[index - len(self.points)]
            changes[f"{side}_value"] = (position - moved.points[self._tip(side)]) / moved._lever(
                side
            )
        return replace(moved, **changes) if changes else moved

    def transformed(self, affine: Affine) -> Self:
        moved = super().transformed(affine)
        changes: dict[str, Any] = {}
        for side in SIDES:
            if order := ORDERS.get(getattr(self, side)):
                stretch = self._lever(side) / moved._lever(side)
                changes[f"{side}_value"] = affine.vectors(self._value(side)) * stretch**order
        return replace(moved, **changes)

    def with_points(self, points: Floats) -> Self:
        return replace(
            self, points=points, corners=tuple(i for i in self.corners if i < len(points))
        )

    def inserted(self, t: float) -> tuple[Self, int]:
        values = self.parameter_values
        if np.abs(values - t).min() <= 1e-9 * (values[-1] - values[0]):
            raise CurveError("There is a point there already.")
        index = int(np.searchsorted(values, t))
        return self._with_point(index, self.shape(t)), index

    def deleted(self, indices: Collection[int]) -> Self:
        kept = self._kept(indices, 3 if self.is_closed else 2)
        released: dict[str, Any] = {
            side: "natural"
            for i, side in enumerate(self._handled)
            if len(self.points) + i in indices
        }
        corners = tuple(np.flatnonzero(np.isin(kept, self.corners)).tolist())
        return replace(self, points=self.points[kept], corners=corners, **released)

    def extended(self, point: Floats, at_start: bool = False) -> Self:
        longer = self._with_point(0 if at_start else len(self.points), point)
        side = SIDES[not at_start]
        released: dict[str, Any] = {side: "natural"} if getattr(self, side) in ORDERS else {}
        return replace(longer, **released)  # a given derivative belonged to the old end

    def _with_point(self, index: int, point: Floats) -> Self:
        corners = tuple(i + (i >= index) for i in self.corners)
        return replace(self, points=np.insert(self.points, index, point, axis=0), corners=corners)

    def _condition(self, side: str) -> Any:
        """One end, in the form that `interpolate` takes."""
        name = getattr(self, side)
        return (ORDERS[name], self._value(side)) if name in ORDERS else name

    @property
    def _handled(self) -> list[str]:
        """The ends that show a tangent handle."""
        if self.periodic or self.degree == 1:
            return []
        return [side for side in SIDES if getattr(self, side) == "tangent"]

    def _value(self, side: str) -> Floats:
        return np.asarray(getattr(self, f"{side}_value"))

    def _tip(self, side: str) -> int:
        return 0 if side == "start" else len(self.points) - 1

    def _lever(self, side: str) -> float:
        """What turns an end's tangent into its handle: a third of the outer parameter step."""
        steps = np.diff(self.parameter_values[: len(self.points)])
        steps = steps[steps > 0]
        if not len(steps):
            raise CurveError("A curve needs at least 2 different points, not 1.")
        return float(steps[0] if side == "start" else -steps[-1]) / 3


@dataclass(frozen=True, eq=False)
class ThroughPoints(Interpolating):
    """A parametric spline through points. Periodic means closed."""

    kind: ClassVar[str] = "through-points"
    title: ClassVar[str] = "Through points"

    parameters: str = "chord"

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self.parameters, _PARAMETERS, "parameters")

    @cached_property
    def parameter_values(self) -> Floats:
        return parameter_values(self.points, self.parameters, self.periodic)

    @property
    def is_closed(self) -> bool:
        return self.periodic

    def options(self) -> list[Option]:
        hint = "How the parameter is spaced. Centripetal overshoots least where points are uneven."
        degree, *ends = super().options()
        spacing = Option("parameters", "Parameters", self.parameters, hint, _PARAMETERS)
        return [degree, spacing, *ends, closed_option(self.periodic)]

    def with_option(self, key: str, value: Any) -> Definition:
        if key == "closed":
            return replace(self, periodic=value)
        if key == "parameters":
            return self._keeping_handles(replace(self, parameters=value))
        return super().with_option(key, value)

    def _keeping_handles(self, other: Self) -> Self:
        """`other`, with its end derivatives rescaled from this parameter to its own."""
        changes: dict[str, Any] = {
            f"{side}_value": self._value(side) * (self._lever(side) / other._lever(side)) ** order
            for side in SIDES
            if (order := ORDERS.get(getattr(self, side)))
        }
        return replace(other, **changes)

    def _build(self) -> BSpline:
        return interpolate(
            self.points,
            degree=self.degree,
            ends=[self._condition(side) for side in SIDES],
            parameters=self.parameters,
            closed=self.periodic,
            corners=self.corners,
        )
