"""Takes the pictures in docs/ from the real window: `make screenshots`."""

import curvedesigner as cd
from tests.benchmarks.harness import real_window
from tests.helpers import ROOT

EXAMPLES = ROOT / "curvedesigner" / "resources" / "examples"


def editor(ui):
    """The first example, with a point pulled out of line."""
    point = ui.points[2]
    ui.drag(point, (point[0] - 8, point[1] + 24))
    ui.move((-1200, 1300))


def fairing(ui):
    ui.session.reset(cd.load(EXAMPLES / "measured-frame-to-fair.curves"))
    ui.keys("F", "A")
    ui.wait(lambda: not ui.canvas.tool.waiting)
    ui.wait(lambda: ui.inspector.measures["Inflections"].text() == "1")


def algorithms(ui):
    from curvedesigner.ui.panels import AlgorithmsPanel, BasisPanel

    ui.keys("Esc", "Ctrl+N", "K", "M")
    ui.draw("B", [(-100, 100), (50, 850), (650, 950), (800, 100), (1350, 50), (1600, 850)])
    ui.tab(BasisPanel)
    panel = ui.tab(AlgorithmsPanel)
    for switch in ("construction", "circle"):
        ui.push(panel.switches[switch])
    ui.type("0.25", into=panel.field)
    ui.keys("Return")
    ui.click(ui.points[4])
    ui.move((1700, 200))


def main():
    with real_window(1360, 800) as ui:
        ui.window.welcome.hide()
        ui.keys("F")
        for picture in (editor, fairing, algorithms):
            picture(ui)
            ui.window.notice.hide()
            ui.window.grab().save(str(ROOT / "docs" / f"{picture.__name__}.png"))


if __name__ == "__main__":
    main()
