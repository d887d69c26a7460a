"""The tools, in the order of the toolbar. A new tool is one subclass of `Tool`, listed here."""

from curvedesigner.ui.tools.base import Tool
from curvedesigner.ui.tools.bend import BendTool, SplitTool
from curvedesigner.ui.tools.draw import (
    BattenTool,
    BezierTool,
    BSplineTool,
    FunctionTool,
    ThroughPointsTool,
)
from curvedesigner.ui.tools.extend import ExtendTool
from curvedesigner.ui.tools.fair import FairTool, FitTool
from curvedesigner.ui.tools.pen import ChainTool
from curvedesigner.ui.tools.select import SelectTool
from curvedesigner.ui.tools.trace import TraceTool
from curvedesigner.ui.tools.transform import TransformTool

TOOLS: dict[str, type[Tool]] = {
    tool.key: tool
    for tool in (
        SelectTool,
        TransformTool,
        BendTool,
        ThroughPointsTool,
        FunctionTool,
        BattenTool,
        BSplineTool,
        BezierTool,
        ChainTool,
        ExtendTool,
        SplitTool,
        FairTool,
        FitTool,
        TraceTool,
    )
}
