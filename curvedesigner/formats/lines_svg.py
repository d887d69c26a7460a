"""Writing a lines plan as SVG: three views at one scale, with a title and the particulars."""

import contextlib
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from curvedesigner.errors import CurveError
from curvedesigner.formats.base import WriteOptions, exported_hull, one_line
from curvedesigner.formats.svg_export import layer, opening, path_data
from curvedesigner.hull.hydrostatics import hydrostatics
from curvedesigner.hull.lines import EDGE, all_lines
from curvedesigner.hull.offsets import Hull
from curvedesigner.hull.tracing import EXACT, shapes
from curvedesigner.hull.views import BODY, PLAN, PROFILE, SHOWN, TITLES, drawn, outline
from curvedesigner.model import lines_plan
from curvedesigner.model.document import Document
from curvedesigner.model.hull_names import full_name, notation
from curvedesigner.model.numerals import format_fixed, format_number
from curvedesigner.model.particulars import FIGURES
from curvedesigner.model.units import factor
from curvedesigner.numerics.arrays import Complexes

PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
_USUAL_PAPER = "A2"
_METRIC = [m * 10**p for p in range(6) for m in (1, 2, 2.5, 4, 5, 7.5) if m * 10**p % 1 == 0]
_IMPERIAL = [1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 192, 384, 600, 1200]
_BORDER, _SIDE, _GAP, _BLOCK = 10.0, 20.0, 19.0, complex(186, 74)  # mm
_TEXT, _LETTER = 2.8, 0.62  # the labels' height, and a letter's width as a share of it
_WATER, _GRID = "#0072b2", "#8a929c"


@dataclass(frozen=True)
class _View:
    """Maps a view's points to millimetres on the paper, where y points down."""

    name: str
    scale: float
    origin: complex
    corner: complex

    def __call__(self, z: complex) -> complex:
        return self.origin + z.conjugate() * self.scale

    def pairs(self, points: Complexes) -> str:
        return " ".join(_xy(self(z)) for z in points.tolist())


def scale_for(document: Document, options: WriteOptions) -> float:
    """The given one, or the largest usual one that fits on an A2 sheet."""
    hull, millimetres = exported_hull(document), factor(document.unit, "mm")
    usual = _IMPERIAL if document.unit in ("ft", "in") else _METRIC
    sizes = ((n, _laid_out(hull, millimetres / n)[2]) for n in usual)
    width, height = PAPERS[_USUAL_PAPER]
    fitting = (n for n, size in sizes if size.real <= width and size.imag <= height)
    return options.scale or next(fitting, usual[-1])


def write(document: Document, options: WriteOptions) -> bytes:
    """On the smallest A-size sheet that holds it, or on one as large as it needs."""
    hull, scale = exported_hull(document), scale_for(document, options)
    millimetres = factor(document.unit, "mm") / scale
    needed = _laid_out(hull, millimetres)[2]
    papers = (complex(w, h) for w, h in PAPERS.values() if needed.real <= w and needed.imag <= h)
    sheet = next(papers, complex(np.ceil(needed.real), np.ceil(needed.imag)))
    views, block, _ = _laid_out(hull, millimetres, sheet - needed)
    tolerance = options.tolerance or 0.01 / millimetres
    crowded = 2 * hull.half_beam * millimetres < 100  # as the body plan of a slender ship is
    stroke = options.line_width or (0.18 if crowded else 0.3)
    lines = opening((0, 0, sheet.real, sheet.imag), document.unit, scale)
    lines.append(f"<title>{escape(one_line(hull.name))}</title>")
    frame = _rectangle(complex(_BORDER, _BORDER), sheet - 2 * complex(_BORDER, _BORDER))
    for view in views:
        lines += layer(TITLES[view.name], "", _view(hull, view, document.unit, tolerance, stroke))
    lines += layer("Title", "", [frame, *_title_block(document, hull, scale, block)])
    return "\n".join([*lines, "</svg>\n"]).encode("utf-8")


def _laid_out(
    hull: Hull, scale: float, spare: complex = 0j
) -> tuple[list[_View], complex, complex]:
    """The profile over the half-breadth plan, over the body plan; the corner of the title block;
    and the size of it all. Spare room is shared out between them."""
    views, top = [], _BORDER + _GAP * 0.8 + spare.imag / 5
    grids = {
        name: np.ravel([(rule.start, rule.end) for rule in lines_plan.rules(hull, name)])
        for name in (PROFILE, PLAN, BODY)
    }
    sizes = {name: complex(np.ptp(z.real), np.ptp(z.imag)) * scale for name, z in grids.items()}
    inner = max(sizes[PLAN].real, sizes[BODY].real + _BLOCK.real)
    room = inner + spare.real / 2 + _SIDE * (inner > sizes[PLAN].real) - _BLOCK.real
    for name, size in sizes.items():
        left, high = float(grids[name].real.min()), float(grids[name].imag.max())
        # The body plan goes under midships, or as near there as the title block lets it.
        indent = min((sizes[PLAN].real - size.real) / 2, room - size.real)
        corner = complex(_BORDER + _SIDE + spare.real / 2 + max(indent, 0) * (name == BODY), top)
        views.append(_View(name, scale, corner - complex(left, -high) * scale, corner))
        top += size.imag + _GAP + spare.imag / 4
    bottom = views[-1].corner.imag + max(sizes[BODY].imag + _GAP * 0.6, _BLOCK.imag - _GAP / 3)
    size = complex(
        inner + 2 * (_BORDER + _SIDE) + _SIDE * (inner > sizes[PLAN].real), bottom + _BORDER
    )
    whole = size + complex(spare.real, spare.imag * 0.3)
    return views, whole - complex(_BORDER, _BORDER) - _BLOCK, size


def _view(hull: Hull, view: _View, unit: str, tolerance: float, stroke: float) -> list[str]:
    def segment(start: complex, end: complex) -> str:
        return f'<path d="M{_xy(view(start))} L{_xy(view(end))}"/>'

    def pen(colour: str, share: float, content: list[str]) -> list[str]:
        width = format_number(stroke * share, 3)
        return [f'<g fill="none" stroke="{colour}" stroke-width="{width}">', *content, "</g>"]

    name = view.name
    parts = pen(
        _GRID, 0.4, [segment(rule.start, rule.end) for rule in lines_plan.rules(hull, name)]
    )
    parts += pen(
        _WATER, 0.8, [segment(rule.start, rule.end) for rule in lines_plan.water(hull, name)]
    )
    curves: dict[bool, list[str]] = {False: [], True: []}
    for line in all_lines(hull):
        runs = (
            shapes(hull, line, name, max(tolerance / hull.length, EXACT))
            if line.kind in SHOWN[name]
            else []
        )
        if runs:
            title = one_line(full_name(hull, line, unit))
            data = " ".join(path_data(run, tolerance, view.pairs) for run in runs)
            key = f"{name}-{line.kind}-{line.number}"
            curves[line.kind == EDGE].append(
                f'<path id="{key}" inkscape:label={quoteattr(title)} d="{data}"/>'
            )
    ends = [] if name == BODY else [segment(*pair) for pair in outline(hull, name).T.tolist()]
    parts += pen("#000000", 1, curves[False]) + pen("#000000", 1.7, curves[True] + ends)
    labels = [_clear_of_lines(hull, view, label) for label in lines_plan.labels(hull, name, unit)]
    for label, centre in lines_plan.placed(labels, view, _extent):
        centre += 0.7 * np.conj(label.side)
        if not label.side:
            size = _TEXT * complex(_LETTER * len(label.text) + 0.3, 1.1)
            parts.append(_rectangle(centre - size / 2, size, 'fill="#ffffff"'))
        parts.append(
            _text(
                centre + 0.36j * _TEXT,
                label.text,
                _TEXT,
                "middle",
                _WATER if label.text == "DWL" else "#000000",
            )
        )
    return [*parts, _text(view.corner - 6j, TITLES[name].upper(), 3.6)]


def _extent(text: str) -> complex:
    return _TEXT * complex(_LETTER * len(text), 1.2)


def _clear_of_lines(hull: Hull, view: _View, label: lines_plan.Label) -> lines_plan.Label:
    """A label on a curve blanks what is under it, so it tries first the spots that hide least."""
    if label.side or label.line is None:
        return label
    spots, half = np.array(label.spots), _extent(label.text) / (2 * view.scale)
    hidden = np.zeros(len(spots))
    for kind in SHOWN[view.name]:
        number, (start, end) = drawn(hull, view.name, kind, 1)
        gaps = np.linspace(start, end, 4)[..., None] - spots
        under = ((np.abs(gaps.real) < half.real) & (np.abs(gaps.imag) < half.imag)).any(axis=0)
        for other in np.unique(number[under.any(axis=1)]):
            if (kind, other) != label.line:
                hidden += under[number == other].any(axis=0) * (3 if kind == EDGE else 1)
    return label._replace(spots=tuple(spots[hidden.argsort(kind="stable")].tolist()))


def _title_block(document: Document, hull: Hull, scale: float, corner: complex) -> list[str]:
    written, unit = notation(hull, document.unit), document.unit
    sizes = {
        "Length overall": hull.length,
        "Lpp": hull.lpp,
        "Beam": 2 * hull.half_beam,
        "Depth": hull.top - hull.bottom,
    }
    rows = [(label, written.named(value)) for label, value in sizes.items() if value]
    rows.append(("Water", f"{format_number(hull.density)} t/m³"))
    with contextlib.suppress(CurveError):  # a draft that misses the hull has no figures
        found = hydrostatics(hull, document.metres)
        rows += [(figure.label, figure.with_unit(found, unit)) for figure in FIGURES]
    name = one_line(hull.name)
    parts = [
        _rectangle(corner, _BLOCK),
        _rectangle(corner, complex(_BLOCK.real, 24)),
        _text(corner + 5 + 11j, name, min(7, (_BLOCK.real - 10) / (_LETTER * len(name)))),
        _text(
            corner + 5 + 19j,
            f"Lines plan · Scale 1:{format_number(scale)} · Lengths in {written.title}",
            3.5,
        ),
    ]
    for i, (label, value) in enumerate(rows):
        at = corner + complex(5 + 62.5 * (i // 7), 32 + 6.2 * (i % 7))
        parts += [_text(at, label, 3), _text(at + 51, value, 3, "end")]
    return parts


def _xy(z: complex) -> str:
    return f"{format_fixed(z.real, 6)},{format_fixed(z.imag, 6)}"


def _rectangle(
    corner: complex, size: complex, paint: str = 'fill="none" stroke="#000000" stroke-width="0.35"'
) -> str:
    numbers = (format_fixed(v, 3) for v in (corner.real, corner.imag, size.real, size.imag))
    return '<rect x="{}" y="{}" width="{}" height="{}" {}/>'.format(*numbers, paint)


def _text(
    at: complex, text: str, size: float, anchor: str = "start", colour: str = "#000000"
) -> str:
    return (
        f'<text x="{format_fixed(at.real, 3)}" y="{format_fixed(at.imag, 3)}"'
        f' font-family="sans-serif" font-size="{format_number(size, 3)}" text-anchor="{anchor}"'
        f' fill="{colour}">{escape(one_line(text))}</text>'
    )
