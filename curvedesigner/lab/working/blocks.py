"""What a piece of working is made of, and that as plain text, as LaTeX and as HTML.

Mathematics is written once, in Unicode, and translated for LaTeX.
"""

import re
from html import escape
from itertools import zip_longest
from typing import NamedTuple

_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₙ", "0123456789+-ijkn")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SYMBOLS = str.maketrans(
    {"−": "-", "·": r"\cdot ", "′": "'", "″": "''", "∞": r"\infty ", "…": r"\ldots ", "≤": r"\le "}
    | {
        "δ": r"\delta ",
        "φ": r"\varphi ",
        "π": r"\pi ",
        "Σ": r"\sum ",
        "∏": r"\prod ",
        "∫": r"\int ",
    }
    | {"ℓ": r"\ell ", "±": r"\pm ", "×": r"\times ", "ĉ": r"\hat c", "–": "--"}
)
_IN_PROSE = re.compile(r"[^\s]*[^\x00-\x7f–][^\s]*?(?=[.,;:]?(?:\s|$))")


class Prose(NamedTuple):
    text: str


class Maths(NamedTuple):
    lines: list[str]


class Table(NamedTuple):
    """Rows may stop short. The cells that `marked` lists by row and column are the results."""

    header: list[str]
    rows: list[list[str]]
    marked: frozenset[tuple[int, int]] = frozenset()

    @property
    def full(self) -> list[list[str]]:
        return [row + [""] * (len(self.header) - len(row)) for row in (self.header, *self.rows)]


Block = Prose | Maths | Table


def as_text(blocks: list[Block]) -> str:
    def part(block: Block) -> str:
        if not isinstance(block, Table):
            return block.text if isinstance(block, Prose) else "\n".join(block.lines)
        widths = [max(map(len, column)) for column in zip_longest(*block.full)]
        return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in block.full)

    return "\n\n".join(map(part, blocks)) + "\n"


def as_latex(blocks: list[Block]) -> str:
    """It needs no package."""

    def part(block: Block) -> str:
        if isinstance(block, Prose):
            return _IN_PROSE.sub(lambda word: f"${_latex(word[0])}$", block.text).replace("–", "--")
        if isinstance(block, Maths):
            columns, rows = "l", [_latex(line) for line in block.lines]
        else:
            columns, rows = (
                "r" * len(block.header),
                [" & ".join(map(_latex, row)) for row in block.full],
            )
            rows[1:2] = [rf"\hline {row}" for row in rows[1:2]]
        body = " \\\\[3pt]\n".join(rows)
        return f"\\[\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\\]"

    return "\n\n".join(map(part, blocks)) + "\n"


def as_html(blocks: list[Block], faint: str, glow: str) -> str:
    def part(block: Block) -> str:
        if isinstance(block, Prose):
            return f"<p>{_html(block.text)}</p>"
        if isinstance(block, Maths):
            style = "margin: 3px 0 3px 36px; text-indent: -22px; white-space: pre-wrap"
            return "".join(f'<p style="{style}">{_html(line)}</p>' for line in block.lines)
        rows = [
            "".join(
                '<td align="right" style="white-space: nowrap'
                + f"; color: {faint}" * (i < 0)
                + '"'
                + f' bgcolor="{glow}"' * ((i, k) in block.marked)
                + f">&nbsp;{_html(cell)}&nbsp;</td>"
                for k, cell in enumerate(row)
            )
            for i, row in enumerate(block.full, -1)
        ]
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f'<table cellpadding="2" cellspacing="0" style="margin: 6px 10px">{body}</table>'

    return "".join(map(part, blocks))


def _scripts(text: str, lowered: str, raised: str) -> str:
    text = re.sub("[₀-₉₊₋ᵢⱼₖₙ]+", lambda run: lowered.format(run[0].translate(_LOWERED)), text)
    return re.sub("[⁰¹²³⁴-⁹]+", lambda run: raised.format(run[0].translate(_RAISED)), text)


def _html(text: str) -> str:
    return _scripts(escape(text), "<sub>{}</sub>", "<sup>{}</sup>")


def _latex(text: str) -> str:
    text = re.sub(r"(?<![\d.])(\d+)/(\d+)(?![\d.])", r"\\FRAC{\1}{\2}", text)
    text = re.sub(r"(?<=\d)e(−?\d+)", r"·10^{\1}", text)
    text = re.sub(
        r"(?<![\\A-Za-z])[A-Za-z][a-z]{2,}(?:[ '-][A-Za-z]{2,})* ?", r"\\mbox{\g<0>}", text
    )
    text = _scripts(text, "_{{{}}}", "^{{{}}}").replace("   ", r"\quad ")
    return text.translate(_SYMBOLS).replace("FRAC", "frac")
