"""The tools, in the order of the toolbar. A new tool is one subclass of `Tool`, listed here."""

from curvedesigner.ui.tools.base import Tool
from curvedesigner.ui.tools.draw import BezierTool, BSplineTool, FunctionTool, ThroughPointsTool
from curvedesigner.ui.tools.extend import ExtendTool
from curvedesigner.ui.tools.pen import ChainTool
from curvedesigner.ui.tools.select import SelectTool
from curvedesigner.ui.tools.transform import TransformTool

TOOLS: dict[str, type[Tool]] = {
    tool.key: tool
    for tool in (
        SelectTool,
        TransformTool,
        ThroughPointsTool,
        FunctionTool,
        BSplineTool,
        BezierTool,
        ChainTool,
        ExtendTool,
    )
}
