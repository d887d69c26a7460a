"""What Fair and Fit share: a bar of settings over the canvas, and a preview by the old curve."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from curvedesigner.errors import CurveError, counted
from curvedesigner.model.document import Curve
from curvedesigner.model.numerals import format_number
from curvedesigner.model.selection import Selection, State
from curvedesigner.model.smoothing import Smoothed
from curvedesigner.ui import picking
from curvedesigner.ui.amount import Amount
from curvedesigner.ui.dialogs.progress import wait_for
from curvedesigner.ui.tools.base import Gesture, Host, Pointer, Tool
from curvedesigner.ui.widgets import Choice, PlainLabel, Readout


class SmoothingTool(Tool):
    """Works on the curve that is current when it starts, or on the one that is then clicked."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.curve: Curve | None = None
        self.result: Smoothed | None = None
        self.bar = bar = QFrame()
        bar.setFrameShape(QFrame.Shape.StyledPanel)
        self._soon = QTimer(bar, singleShot=True, interval=15)
        self._soon.timeout.connect(self._work)
        self._busy = False
        self.amount, self.outcome = Amount(), Readout()
        self.amount.changed.connect(self.update)
        self.amount.field.returnPressed.connect(self.apply)
        self.settings, last = QHBoxLayout(), QHBoxLayout()
        last.addWidget(self.outcome, 1)
        self.apply_button, cancel = QPushButton("Apply"), QPushButton("Cancel")
        for button, action in ((self.apply_button, self.apply), (cancel, self.cancel)):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(action)
            last.addWidget(button)
        column = QVBoxLayout(bar)
        column.setContentsMargins(8, 4, 4, 4)
        column.setSpacing(3)
        column.addLayout(self.settings)
        column.addLayout(last)
        self.build()
        self._take(self.editor.state)

    def build(self) -> None:
        """Add the settings."""
        raise NotImplementedError

    def start(self, state: State, curve: Curve) -> None:
        """Give the settings their first values for this curve."""
        raise NotImplementedError

    def job(self, curve: Curve) -> Callable[[], Smoothed]:
        """The work as the settings stand, ready to run off the GUI thread."""
        raise NotImplementedError

    def add(self, label: str, widget: QWidget, tip: str = "") -> None:
        if label:
            self.settings.addSpacing(10 * bool(self.settings.count()))
            self.settings.addWidget(PlainLabel(label))
        self.settings.addWidget(widget, widget is self.amount)
        widget.setToolTip(tip)
        if isinstance(widget, Choice):
            widget.fit_contents()
            widget.activated.connect(self.update)
        elif isinstance(widget, QCheckBox):
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            widget.clicked.connect(self.update)

    @property
    def waiting(self) -> bool:
        """Whether the preview is behind the settings."""
        return self._busy or self._soon.isActive()

    @property
    def hint(self) -> str:
        if self.curve is None:
            return f"Click the curve to {self.title.lower()} · Esc cancels"
        return "Grey is before, colour is after · Enter applies · Esc cancels"

    def update(self) -> None:
        """Work the result out anew, once the events that are waiting have been seen."""
        if self.amount.field.hasFocus():  # wait for the rest of a typed number
            self._soon.start(300)
        elif not self._soon.isActive():
            self._soon.start(15)

    def gesture(self, press: Pointer) -> Gesture:
        hit = picking.pick(self.editor.state, self.host.view, press.pixel)
        if hit and self.curve is None:
            self.session.select(Selection((hit.curve.id,)))
            self._take(self.editor.state)
        yield

    def key_press(self, key: Qt.Key) -> bool:
        actions = {
            Qt.Key.Key_Escape: self.cancel,
            Qt.Key.Key_Return: self.apply,
            Qt.Key.Key_Enter: self.apply,
        }
        actions.get(key, lambda: None)()
        return key in actions

    def step_back(self) -> bool:
        self.cancel()
        return True

    def apply(self) -> None:
        if self.waiting:
            self._work()
        self._leave()

    def cancel(self) -> None:
        self.result = None
        self._leave()

    def finish(self) -> None:
        """What is on the screen is what is kept."""
        result, self.result, self.curve = self.result, None, None
        self._soon.stop()
        self.editor.before = None
        self.session.cancel()
        if result:
            self.editor.apply(self.title, partial(_with_result, result=result))

    def _take(self, state: State) -> None:
        self.curve = state.current
        self.apply_button.setEnabled(False)
        self.outcome.setText("Click a curve.")
        if self.curve:
            self.start(state, self.curve)
            self.session.preview(lambda same: same, self._leave)
            self._soon.start(0)

    def _leave(self) -> None:
        self.host.use_tool("select")

    def _work(self) -> None:
        curve = self.curve
        if curve is None:
            return
        if self._busy:
            self._soon.start(50)
            return
        self._soon.stop()
        self._busy = True
        try:
            result = wait_for(
                self.outcome, f"Working out the {self.title.lower()}…", self.job(curve)
            )
            text = _outcome(curve, result, self.editor.state.document.unit)
        except CurveError as error:
            result, text = None, str(error)
        finally:
            self._busy = False
        if self.curve is not curve:  # the tool ended, or began again, while that ran
            return
        self.result = result
        self.outcome.setText(text)
        self.outcome.setToolTip(text if result is None else "")
        self.apply_button.setEnabled(result is not None)
        self.editor.before = curve if result and result.curve.shape is not curve.shape else None
        shown = result or Smoothed(curve, 0.0)
        self.session.preview(partial(_with_result, result=shown), self._leave)


def _with_result(state: State, result: Smoothed) -> State:
    return State(state.document.with_changed([result.curve]), Selection((result.curve.id,)))


def _outcome(curve: Curve, result: Smoothed, unit: str) -> str:
    if result.curve.shape is curve.shape:
        return "Nothing fairer lies within this tolerance."
    before, after = (len(c.shape.profile.inflections[0]) for c in (curve, result.curve))
    points = counted(len(result.curve.definition.points), "control point")
    away = f"{format_number(result.distance, 3)} {unit}"
    return f"Inflections {before} → {after} · at most {away} away · {points}"
