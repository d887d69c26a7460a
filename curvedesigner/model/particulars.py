"""The hydrostatic figures by name, with their units."""

from typing import NamedTuple

from curvedesigner.hull.hydrostatics import Hydrostatics
from curvedesigner.model.numerals import decimals_for


class Figure(NamedTuple):
    """`power` is that of the length unit in the figure's; None stands for tonnes."""

    key: str
    label: str
    power: int | None
    meaning: str

    def unit(self, length: str) -> str:
        return "t" if self.power is None else ("", length, f"{length}²", f"{length}³")[self.power]

    def titled(self, length: str) -> str:
        return f"{self.label} ({self.unit(length)})" if self.power != 0 else self.label

    def text(self, found: Hydrostatics) -> str:
        """Five digits, or three decimals of a coefficient."""
        value = getattr(found, self.key)
        size = found.lwl if self.key in ("lcb", "lcf") else abs(value)
        decimals = 3 if self.power == 0 else min(decimals_for(size, 4 + (size >= 10)), 9)
        return f"{value:z.{decimals}f}"

    def with_unit(self, found: Hydrostatics, length: str) -> str:
        return f"{self.text(found)} {self.unit(length)}".rstrip()


FIGURES = (
    Figure("draft", "Draft", 1, "The height of the water above the baseline"),
    Figure("displacement", "Displacement", None, "The mass of the displaced water, in tonnes"),
    Figure("volume", "Volume", 3, "The displaced volume"),
    Figure("lcb", "LCB", 1, "The x of the centre of buoyancy"),
    Figure("kb", "KB", 1, "The height of the centre of buoyancy above the baseline"),
    Figure("waterplane_area", "Waterplane", 2, "The area of the waterplane"),
    Figure("lcf", "LCF", 1, "The x of the centre of the waterplane"),
    Figure("bm_t", "BMt", 1, "The transverse metacentre's height over the centre of buoyancy"),
    Figure("bm_l", "BMl", 1, "The longitudinal metacentre's height over the centre of buoyancy"),
    Figure("wetted_surface", "Wetted surface", 2, "Both sides, and any immersed transom"),
    Figure("lwl", "Lwl", 1, "The length of the waterline"),
    Figure("bwl", "Bwl", 1, "The beam at the waterline"),
    Figure("cb", "Cb", 0, "Block coefficient"),
    Figure("cp", "Cp", 0, "Prismatic coefficient"),
    Figure("cm", "Cm", 0, "The coefficient of the largest section"),
    Figure("cwp", "Cwp", 0, "Waterplane coefficient"),
)
