"""The table of actions, which feeds the menus, the toolbars, the shortcuts and the help."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from curvedesigner.model import edits, operations
from curvedesigner.model.kinds.interpolating import Interpolating
from curvedesigner.model.selection import Selection
from curvedesigner.model.session import Session
from curvedesigner.ui import commands
from curvedesigner.ui.dialogs import transform
from curvedesigner.ui.dialogs.colour import choose_colour
from curvedesigner.ui.dialogs.export import EXPORT_DIALOGS
from curvedesigner.ui.dialogs.help import show_about, show_shortcuts
from curvedesigner.ui.dialogs.unit import change_unit
from curvedesigner.ui.files import EXAMPLES
from curvedesigner.ui.panels import AlgorithmsPanel, BasisPanel, MeasuresPanel, Panel
from curvedesigner.ui.tools import TOOLS

if TYPE_CHECKING:
    from curvedesigner.ui.window import MainWindow

_Run = Callable[["MainWindow"], Any]


@dataclass(frozen=True)
class Action:
    """`keys` are shortcuts with spaces between. Unless it is `live`, an action first ends the
    gesture under way. One with `checked` is a switch."""

    text: str
    run: _Run
    keys: str = ""
    icon: str = ""
    tip: str = ""
    enabled: Callable[[Session], object] = lambda _: True
    checked: Callable[["MainWindow"], bool] | None = None
    live: bool = False


def _selected(session: Session) -> object:
    return session.selection.curves


def _edit(text: str, edit: edits.Edit, keys: str = "", **more: Any) -> Action:
    more.setdefault("enabled", _selected)
    return Action(text, lambda w: w.editor.apply(text.replace("&", ""), edit), keys, **more)


def _joint(joint: str, text: str) -> Action:
    def enabled(session: Session) -> bool:
        state = session.state
        return bool(state.selection.grips) and any(
            joint in c.definition.joint_types for c in state.targets
        )

    return _edit(text, partial(edits.set_joints, joint=joint), enabled=enabled)


def _pair(session: Session) -> bool:
    return len(session.selection.curves) > 1


def _on_points(session: Session) -> object:
    return session.selection.grips


def _between_points(session: Session) -> bool:
    curve = session.state.current
    return bool(
        curve
        and isinstance(curve.definition, Interpolating)
        and len(session.selection.of(curve.id)) > 1
    )


def _closed(session: Session) -> bool:
    return bool(session.state.current and session.state.current.definition.is_closed)


def _match(order: int, text: str) -> Action:
    tip = "Change the end of the curve selected first to meet the curve selected second"
    return Action(text, partial(commands.match, order=order), enabled=_pair, tip=tip)


def _panel(text: str, kind: type[Panel]) -> Action:
    return Action(text, lambda w: w.docks.reveal(kind))


def _transform(text: str, kind: transform.Transform, keys: str = "") -> Action:
    return Action(
        text,
        lambda w: transform.transform_selection(w.canvas, w.editor, kind),
        keys,
        enabled=_selected,
    )


def _switch(text: str, setting: str, keys: str, icon: str = "", tip: str = "") -> Action:
    def checked(window: "MainWindow") -> bool:
        return getattr(window.editor.display, setting)

    return Action(
        text,
        lambda w: w.editor.set_display(**{setting: not checked(w)}),
        keys,
        icon,
        tip,
        checked=checked,
        live=True,
    )


def _tool(key: str) -> Action:
    tool = TOOLS[key]
    return Action(
        tool.title,
        lambda w: commands.use_tool(w, key),
        tool.shortcut,
        key,
        tool.tip,
        checked=lambda w: w.canvas.tool.key == key,
    )


def _export(key: str, keys: str) -> Action:
    def enabled(session: Session) -> bool:
        return any(curve.visible for curve in session.document.curves)

    return Action(
        f"Export {key.upper()}…",
        lambda w: w.files.export(key),
        keys,
        f"export-{key}",
        enabled=enabled,
    )


def _example(name: str) -> Action:
    return Action(name, lambda w: w.files.open_example(name))


_EXPORT_KEYS = {"svg": "Ctrl+E", "csv": "Ctrl+Shift+E"}

ACTIONS: dict[str, Action] = {
    "new": Action("&New", lambda w: w.files.new(), "Ctrl+N", "new"),
    "open": Action("&Open…", lambda w: w.files.open(), "Ctrl+O", "open"),
    "save": Action("&Save", lambda w: w.files.save(), "Ctrl+S", "save"),
    "save-as": Action("Save &As…", lambda w: w.files.save_as(), "Ctrl+Shift+S"),
    "import": Action(
        "&Import Points…",
        lambda w: w.files.import_file(),
        "Ctrl+I",
        "import",
        "Add curves from a CSV, TSV or text file",
    ),
    **{f"export-{key}": _export(key, _EXPORT_KEYS.get(key, "")) for key in EXPORT_DIALOGS},
    **{f"example {name}": _example(name) for name in EXAMPLES},
    "unit": Action("Document &Unit…", lambda w: change_unit(w, w.editor), "Ctrl+U"),
    "quit": Action("&Quit", lambda w: w.close(), "Ctrl+Q"),
    "undo": Action(
        "&Undo",
        commands.undo,
        "Ctrl+Z",
        "undo",
        enabled=lambda s: s.undo_steps or s.in_gesture,
        live=True,
    ),
    "redo": Action(
        "&Redo",
        lambda w: w.editor.session.redo(),
        "Ctrl+Shift+Z Ctrl+Y",
        "redo",
        enabled=lambda s: s.redo_steps,
    ),
    "copy": Action("&Copy", commands.copy, "Ctrl+C", enabled=_selected),
    "paste": Action("&Paste", commands.paste, "Ctrl+V"),
    "delete": Action(
        "&Delete",
        commands.delete,
        "Del Backspace",
        enabled=lambda s: _selected(s) or s.in_gesture,
        live=True,
    ),
    "select-all": Action(
        "Select &All", commands.select_all, "Ctrl+A", enabled=lambda s: s.document.curves
    ),
    "select-none": Action(
        "Select &None",
        lambda w: w.editor.session.select(Selection()),
        "Ctrl+Shift+A",
        enabled=_selected,
    ),
    "insert": _edit("&Insert Point", edits.insert_after, "Ins", enabled=_on_points),
    "pin": _edit(
        "&Pin or Unpin",
        operations.toggle_pins,
        "N",
        enabled=_on_points,
        tip="Fairing and bending hold pinned points",
    ),
    "straight": _edit(
        "Make Str&aight", partial(operations.set_straight, straight=True), enabled=_between_points
    ),
    "curved": _edit(
        "Make Cur&ved", partial(operations.set_straight, straight=False), enabled=_between_points
    ),
    "reverse": _edit("&Reverse", operations.reverse),
    "split": _edit("&Split at Selected Points", operations.split_at_selection, enabled=_on_points),
    "explode": _edit("Split into &Béziers", operations.split_into_beziers),
    "join": _edit(
        "&Join",
        operations.join,
        "Ctrl+J",
        enabled=_pair,
        tip="Join at the nearest ends; a line bridges a gap",
    ),
    "close": _edit(
        "&Close",
        operations.close,
        enabled=lambda s: _selected(s) and not _closed(s),
        tip="A line bridges any gap",
    ),
    "open-loop": _edit(
        "&Open",
        operations.open_loop,
        enabled=_closed,
        tip="Cut the loop at its selected point, or at its start",
    ),
    "raise": _edit("Raise &Degree", operations.raise_degree),
    "idle-knots": _edit(
        "Remove Idle &Knots",
        operations.remove_idle_knots,
        tip="Those that make no difference to the shape",
    ),
    "match-0": _match(0, "Match Position (G&0)"),
    "match-1": _match(1, "Match Tangent (G&1)"),
    "match-2": _match(2, "Match Curvature (G&2)"),
    "measures": _panel("&Measures and Intersections", MeasuresPanel),
    "basis": _panel("Basis Functions and K&nots", BasisPanel),
    "algorithms": _panel("Al&gorithms", AlgorithmsPanel),
    "cut": Action("Cu&t", commands.cut, "Ctrl+X", enabled=_selected),
    "corner": _joint("corner", "Make &Corner"),
    "smooth": _joint("smooth", "Make &Smooth"),
    "symmetric": _joint("symmetric", "Make S&ymmetric"),
    "duplicate": _edit("D&uplicate", edits.duplicate, "Ctrl+D"),
    "rename": Action("&Rename", commands.rename, "F2", enabled=_selected),
    "colour": Action("Co&lour…", lambda w: choose_colour(w, w.editor), enabled=_selected),
    "hide": _edit("&Hide or Show", partial(edits.toggle, setting="visible"), "H"),
    "lock": _edit("Loc&k or Unlock", partial(edits.toggle, setting="locked"), "L"),
    "snapshot": _edit(
        "&Take Snapshot",
        edits.take_snapshot,
        tip="Measure further edits against the curve as it is now",
    ),
    "move": _transform("&Move…", transform.MOVE, "Ctrl+M"),
    "scale": _transform("&Scale…", transform.SCALE),
    "rotate": _transform("&Rotate…", transform.ROTATE, "Ctrl+R"),
    "mirror-x": _transform("Mirror &Left–Right…", transform.MIRROR_X),
    "mirror-y": _transform("Mirror &Up–Down…", transform.MIRROR_Y),
    **{f"tool {key}": _tool(key) for key in TOOLS},
    "fit": Action("&Fit All", lambda w: w.canvas.fit(), "F", "fit-view", live=True),
    "fit-selection": Action(
        "Fit &Selection",
        lambda w: w.canvas.fit(w.editor.state.selection_bounds()),
        "Shift+F",
        enabled=_selected,
        live=True,
    ),
    "zoom-in": Action("Zoom &In", lambda w: w.canvas.zoom(1.5), "Ctrl++ Ctrl+=", live=True),
    "zoom-out": Action("Zoom &Out", lambda w: w.canvas.zoom(1 / 1.5), "Ctrl+-", live=True),
    "comb": _switch(
        "Curvature &Comb", "comb", "K", "comb", "Show the curvature comb of the selected curves"
    ),
    "refit-comb": Action(
        "&Refit Comb",
        commands.refit_comb,
        "Shift+K",
        tip="Scale the comb to suit the curve as it is now",
        live=True,
    ),
    "marks": _switch("Inflection and Radius &Marks", "marks", "M"),
    "grid": _switch("&Grid", "grid", "#"),
    "snap-grid": _switch("Snap to Gri&d", "snap_to_grid", "G", "snap-grid"),
    "snap-points": _switch("Snap to &Points", "snap_to_points", "Shift+G", "snap-points"),
    "reset-panels": Action("Reset Panel &Layout", lambda w: w.docks.reset()),
    "shortcuts": Action("&Keys and Mouse", lambda w: show_shortcuts(w, w.menuBar()), "F1"),
    "about": Action("&About", show_about),
}
