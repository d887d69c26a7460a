"""Binary DXF, rewritten as the text that it stands for."""

import re
import struct

from ezdxf.lldxf import types

SIGNATURE = b"AutoCAD Binary DXF\r\n\x1a\x00"
_NUMBERS = {
    code: struct.Struct("<" + letter)
    for letter, codes in (
        ("B", types.BYTES),
        ("h", types.INT16),
        ("i", types.INT32),
        ("q", types.INT64),
        ("d", types.DOUBLE),
    )
    for code in codes
}
_KIND = re.compile(rb"[0-9A-Za-z_$-]{3,80}\Z")
_KNOWN = rb"(?:LINE|ARC|CIRCLE|ELLIPSE|SPLINE|(?:LW)?POLYLINE|INSERT|BLOCK|ENDBLK|ENDSEC|SECTION)\0"
_DAMAGE = b"\ndamaged bytes"


def as_text(data: bytes) -> bytes:
    """A record that cannot be followed is marked, and reading goes on at the next one found."""
    at, text = len(SIGNATURE), bytearray()
    wide = data[at : at + 2] == b"\0\0"  # group codes take one byte up to R12, and then two
    known, start = re.compile(b"\0" * (1 + wide) + _KNOWN), at
    while at < len(data):
        try:
            code, value, end = _tag(data, at, wide)
        except (ValueError, IndexError, struct.error):
            text += _DAMAGE
            found = known.search(data, start + 1)
            at = start = found.start() if found else len(data)
            continue
        text += b"\n%d\n%s" % (code, value)
        if code == 0 and value == b"EOF":
            break
        at, start = end, at if code == 0 else start
    return bytes(text)


def _tag(data: bytes, at: int, wide: bool) -> tuple[int, bytes, int]:
    """The group code, the value and where the next one starts."""
    if wide or data[at] == 255:
        at += not wide
        code, at = data[at] + 256 * data[at + 1], at + 2
    else:
        code, at = data[at], at + 1
    if form := _NUMBERS.get(code):
        return code, b"%r" % form.unpack_from(data, at), at + form.size
    if code in types.BINARY_DATA:
        return code, b"", at + 1 + data[at]
    end = data.index(0, at)
    value = data[at:end]
    if code > 1071 or (code == 0 and not _KIND.match(value)):
        raise ValueError
    return code, value.replace(b"\r", b" ").replace(b"\n", b" "), end + 1
