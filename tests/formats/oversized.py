"""Files that are past a limit, each with a function that makes it and the message that refuses it.

Where a reader could do much work first, the fault is put as late in the file as it can be.
"""

import io
import json
import struct
import zipfile
import zlib

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
LAUGHS = '<!DOCTYPE a [<!ENTITY e0 "ha">{}]>'.format(
    "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
)


def packed(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return data.getvalue()


def xlsx(rows, prologue="", strings=""):
    """With no <dimension>, which a reader cannot rely on."""
    link = f'<Relationship Id="a" Type="{_LINKS}/{{}}" Target="{{}}"/>'
    links = f'<Relationships xmlns="{_PACKAGE}">{link}</Relationships>'
    return packed(
        {
            "_rels/.rels": links.format("officeDocument", "xl/workbook.xml"),
            "xl/_rels/workbook.xml.rels": links.format("worksheet", "worksheets/sheet1.xml"),
            "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><sheets>'
            '<sheet name="Lines" sheetId="1" r:id="a"/></sheets></workbook>',
            "xl/sharedStrings.xml": f'<sst xmlns="{_MAIN}">{strings}</sst>',
            "xl/worksheets/sheet1.xml": f'{prologue}<worksheet xmlns="{_MAIN}">'
            f"<sheetData>{rows}</sheetData></worksheet>",
        }
    )


def cell(place, kind="n", value=1):
    line = place.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return f'<row r="{line}"><c r="{place}" t="{kind}"><v>{value}</v></c></row>'


def ods(rows, columns, text="1"):
    """One cell, repeated."""
    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Lines"><table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
        f"<text:p>{text}</text:p></table:table-cell></table:table-row></table:table>"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return packed({"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content})


def png(width, height):
    """Black, in one bit."""

    def chunk(kind, body):
        return struct.pack(f">I4s{len(body)}sI", len(body), kind, body, zlib.crc32(kind + body))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(bytes((width // 8 + 2) * min(height, 9000)), 1))
    return b"\x89PNG\r\n\x1a\n" + head + pixels + chunk(b"IEND", b"")


def native(curves="", rest=""):
    return f'{{"format": "curvedesigner", "version": 1, "unit": "mm", "curves": [{curves}]{rest}}}'


def curves(count, last='"kind": "bezier", "points": [[0, 0], [1, 1]]'):
    line = '"kind": "through-points", "points": [[0, 0], [1, 1], [2, 0]]'
    return ",".join(
        f'{{"id": {n}, "name": "C{n}", "definition": {{{line if n < count else last}}}}}'
        for n in range(1, count + 1)
    )


def hull(stations, offsets):
    section = json.dumps([[1 + n / 1000, n / 100] for n in range(offsets)])
    listed = ",".join(
        f'{{"x": {x}, "label": "{x}", "offsets": {section}}}' for x in range(stations)
    )
    return f', "hull": {{"name": "Hull", "draft": 0.5, "stations": [{listed}]}}'


def matrix(stations, waterlines):
    top = ",".join(f"WL {n / 100}" for n in range(waterlines))
    row = ",".join(f"{1 + n / 1000}" for n in range(waterlines))
    return f"x,{top}\n" + "".join(f"{x / 10},{row}\n" for x in range(stations))


def listing(stations, offsets):
    rows = (f"{x},{1 + z / 1000},{z / 100}\n" for x in range(stations) for z in range(offsets))
    return "x,y,z\n" + "".join(rows)


def named(count, points):
    rows = (f"c{n},{i},{n}.5\n" for n in range(count) for i in range(points))
    return "curve,x,y\n" + "".join(rows)


_ZIGZAG = '"kind": "{}", "points": {}'.format
OVERSIZED = {
    "lines.csv": (lambda: "1,1\n" * 500_001, "500,000 lines"),
    "line.csv": (lambda: "1," * 60_000, "100,000 characters"),
    "bytes.csv": (lambda: ("x" * 999 + "\n") * 100_001, "100 MB"),
    "cells.csv": (lambda: ("1," * 20_000 + "\n") * 1000, "10,000,000 cells"),
    "curves.csv": (lambda: named(50_001, 9), "50,000 curves"),
    "blocks.csv": (lambda: "x,y\n0,0\n1,1\n2,0\n" * 50_001, "50,000 curves"),
    "coordinate.csv": (lambda: named(1, 499_000) + "c0,1,1e30\n", "limit of 1e.15"),
    "stations.csv": (lambda: matrix(2001, 90), "2,000 stations"),
    "many-stations.csv": (lambda: matrix(400_000, 5), "2,000 stations|200,000 offsets"),
    "offsets.csv": (lambda: matrix(1900, 190), "200,000 offsets"),
    "waterlines.csv": (lambda: matrix(100, 1900), "limit of 200"),
    "listed-stations.csv": (lambda: listing(2001, 90), "2,000 stations"),
    "listed-offsets.csv": (lambda: listing(1000, 490), "200,000 offsets"),
    "packed.xlsx": (lambda: xlsx(" " * 100_000_001), "100 MB"),
    "tags.xlsx": (lambda: xlsx("<row/>" * 5_000_001), "5,000,000 XML tags"),
    "parts.xlsx": (lambda: packed({str(n): "" for n in range(10_001)}), "10,000 parts"),
    "sparse.xlsx": (lambda: xlsx(cell("A1") + cell("XFD1048576")), "10,000,000 cells"),
    "just-sparse.xlsx": (lambda: xlsx(cell("A1") + cell("K1000000")), "10,000,000 cells"),
    "far.xlsx": (lambda: xlsx(cell("XFD1048576")), "10,000,000 cells"),
    "rows.xlsx": (lambda: xlsx("<row><c><v>1</v></c></row>" * 500_001), "500,000 rows"),
    "strings.xlsx": (
        lambda: xlsx(
            '<row><c t="s"><v>0</v></c></row>' * 9000, "", f"<si><t>{'a' * 10**6}</t></si>"
        ),
        "MB of memory",
    ),
    "entities.xlsx": (lambda: xlsx(cell("A1", "e", "&e9;"), LAUGHS), "XML entities"),
    "repeats.ods": (lambda: ods(1_000_000, 16_000), "10,000,000 cells"),
    "spaces.ods": (lambda: ods(9000, 9, '<text:s text:c="2000000000"/>'), "limit of"),
    "curves.curves": (lambda: native(curves(50_001)), "50,000 curves"),
    "points.curves": (
        lambda: native(
            curves(1, _ZIGZAG("through-points", "[" + "[0,0],[1,1]," * 1_500_000 + "]"))
        ),
        "3,000,000 points",
    ),
    "values.curves": (lambda: native("0," * 20_000_000), "12,000,000 values"),
    "objects.curves": (lambda: native("{}," * 5_000_000), "500,000 objects"),
    "nesting.curves": (lambda: native("[" * 100_000), "nested too deeply"),
    "number.curves": (lambda: native("9" * 10_000_000), "huge number"),
    "degree.curves": (
        lambda: native(curves(4000, _ZIGZAG("bezier", [[n, n % 2] for n in range(102)]))),
        "100|101",
    ),
    "batten.curves": (
        lambda: native(curves(1, _ZIGZAG("batten", [[n, 0] for n in range(501)]))),
        "500",
    ),
    "stations.curves": (lambda: native(rest=hull(2001, 99)), "2,000 stations"),
    "offsets.curves": (lambda: native(rest=hull(2000, 700)), "200,000"),
    "nodes.curves": (
        lambda: native(rest=f', "lab": {{"points": [{"[1, 0], " * 900_000}[2, 0]]}}'),
        "2,000 points",
    ),
    "pixels.png": (lambda: png(8000, 8000), "60 megapixels"),
    "bomb.png": (lambda: png(30_000, 30_000), "60 megapixels"),
    "side.png": (lambda: png(30_001, 1), "30,000 a side"),
    "bytes.png": (lambda: png(9, 9) + bytes(25_000_000), "25 MB"),
}


def write(folder, name, make):
    content = make()
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder / name
