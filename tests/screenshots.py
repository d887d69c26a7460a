"""Takes the pictures in docs/ from the real window: `make screenshots`."""

from tests.benchmarks.harness import real_window
from tests.helpers import ROOT


def editor(ui):
    """The first example, with a point pulled out of line."""
    point = ui.points[2]
    ui.drag(point, (point[0] - 8, point[1] + 24))
    ui.move((-1200, 1300))


def main():
    with real_window(1360, 800) as ui:
        ui.window.welcome.hide()
        ui.keys("F")
        for picture in (editor,):
            picture(ui)
            ui.window.grab().save(str(ROOT / "docs" / f"{picture.__name__}.png"))


if __name__ == "__main__":
    main()
