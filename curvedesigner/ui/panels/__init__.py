"""The docked panels. A new panel is one subclass of `Panel`, listed here."""

from curvedesigner.ui.panels.algorithms import AlgorithmsPanel
from curvedesigner.ui.panels.base import Panel
from curvedesigner.ui.panels.basis import BasisPanel
from curvedesigner.ui.panels.curvature import CurvaturePanel
from curvedesigner.ui.panels.curve_list import CurveList
from curvedesigner.ui.panels.error import ErrorPanel
from curvedesigner.ui.panels.inspector import Inspector
from curvedesigner.ui.panels.measures import MeasuresPanel
from curvedesigner.ui.panels.points import PointsPanel

PANELS: tuple[type[Panel], ...] = (
    CurveList,
    Inspector,
    AlgorithmsPanel,
    PointsPanel,
    MeasuresPanel,
    CurvaturePanel,
    ErrorPanel,
    BasisPanel,
)
