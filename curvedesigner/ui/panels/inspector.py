"""The current curve's measures and options."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QWidget

from curvedesigner.model import edits
from curvedesigner.model.document import Curve
from curvedesigner.model.kinds.base import Definition, Option
from curvedesigner.model.kinds.conversion import converted, kinds_for
from curvedesigner.model.numerals import format_number
from curvedesigner.ui.editor import Editor
from curvedesigner.ui.panels.base import Panel
from curvedesigner.ui.panels.option_form import OptionForm
from curvedesigner.ui.widgets import Readout

_MEASURES = ("Length", "Smallest radius", "Inflections")


class Inspector(Panel):
    key, title, share = "inspector", "Inspector", 43

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        body = QWidget()
        layout = QFormLayout(body)
        layout.setContentsMargins(6, 4, 6, 2)
        layout.setVerticalSpacing(3)
        self.measures = {name: Readout() for name in _MEASURES}
        for name, readout in self.measures.items():
            layout.addRow(name, readout)
        self.form = OptionForm(layout)
        self.form.chosen.connect(self._apply)
        self.form.refused.connect(editor.refused)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(body)
        self.column.addWidget(scroll)

    def refresh(self) -> None:
        curve, unit = self.editor.state.current, self.editor.state.document.unit
        values = _measures(curve, unit) if curve else ("select a curve", "", "")
        for readout, text in zip(self.measures.values(), values, strict=True):
            readout.setText(text)
        self.form.show_options(
            _options(curve) if curve else [], enabled=not (curve and curve.locked)
        )

    def _apply(self, option: Option, value: Any) -> None:
        def change(definition: Definition) -> Definition:
            if option.key == "kind":
                return converted(definition, value)
            return definition.with_option(option.key, value)

        label = f"Change {option.label or 'Derivative'}"
        self.editor.apply(label, lambda state: edits.redefine_current(state, change))


def _measures(curve: Curve, unit: str) -> tuple[str, str, str]:
    profile = curve.shape.profile
    radius = (
        f"{format_number(profile.tightest.radius, 5)} {unit}" if profile.tightest else "straight"
    )
    return f"{format_number(curve.shape.length())} {unit}", radius, str(len(profile.inflections[0]))


def _options(curve: Curve) -> list[Option]:
    definition = curve.definition
    kinds = {kind: kind.title for kind in kinds_for(definition)}
    return [
        Option("kind", "Kind", type(definition), "How the curve is defined", kinds),
        *definition.options(),
    ]
