"""Reading a scan or a photograph, and keeping it in the native file."""

import base64
import io
import warnings
from dataclasses import fields
from typing import Any

from curvedesigner.errors import CurveError
from curvedesigner.formats.base import Reading, ReadOptions
from curvedesigner.formats.records import arguments
from curvedesigner.model.backdrop import VIEWS, Backdrop, Picture
from curvedesigner.model.document import Document
from curvedesigner.model.units import factor

MAX_PIXELS, MAX_SIDE, MAX_BYTES = 60_000_000, 30_000, 25_000_000
_KEPT, _OTHERS = ("PNG", "JPEG"), ("TIFF", "BMP", "GIF", "WEBP")
_ORIENTATION, _USUAL_DPI, _LINE = 0x112, 96.0, 4096


def read(data: bytes, name: str, options: ReadOptions) -> Reading:
    """At the size at which it was scanned, if it says so, with its lower left at the origin."""
    picture, dpi = _picture(data, _KEPT + _OTHERS)
    unit = options.unit or "mm"
    step = factor("in", unit) / dpi
    backdrop = Backdrop(picture, corner=(0.0, picture.height * step), step=(step, 0.0))
    return Reading(Document(unit, backdrops=(backdrop,)))


def record(backdrop: Backdrop) -> dict[str, Any]:
    text = base64.b64encode(backdrop.picture.data).decode()
    values = {field.name: getattr(backdrop, field.name) for field in fields(backdrop)[1:]}
    return values | {"picture": [text[i : i + _LINE] for i in range(0, len(text), _LINE)]}


def backdrops(records: Any) -> tuple[Backdrop, ...]:
    if not isinstance(records, list) or len(records) > len(VIEWS):
        raise CurveError(f"“backdrops” must be a list of up to {len(VIEWS)}.")
    found: dict[str, Backdrop] = {}
    for number, given in enumerate(records, 1):
        try:
            values = arguments(Backdrop, given)
            backdrop = Backdrop(_stored(values.pop("picture")), **values)
            if found.setdefault(backdrop.view, backdrop) is not backdrop:
                raise CurveError("Its view has a picture already.")
        except CurveError as error:
            raise CurveError(f"Backdrop {number}: {error}") from None
    return tuple(found.values())


def _stored(lines: Any) -> Picture:
    try:
        data = base64.b64decode("".join(lines), validate=True)
    except (TypeError, ValueError):
        raise CurveError("The picture is damaged: it must be lines of Base64.") from None
    return _picture(data, _KEPT)[0]


def _picture(data: bytes, kinds: tuple[str, ...]) -> tuple[Picture, float]:
    """With its dots an inch. One that is of another kind, or lies on its side, is coded anew."""
    from PIL import Image, ImageOps

    too_large = CurveError(
        f"The picture is past the limit of {MAX_PIXELS // 10**6} megapixels, or {MAX_SIDE:,} a "
        "side. Scale it down."
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(data), formats=kinds)
            if image.width * image.height > MAX_PIXELS or max(image.size) > MAX_SIDE:
                raise too_large
            image.load()
            dpi, kind = (
                float(image.info.get("dpi", (0,))[0]),
                "JPEG" if image.format in ("JPEG", "MPO") else "PNG",
            )
            if image.format != kind or image.getexif().get(_ORIENTATION, 1) != 1:
                image, coded = ImageOps.exif_transpose(image), io.BytesIO()
                if image.mode not in ("1", "L", "P", "RGB", "RGBA", "I;16"):
                    image = image.convert("RGB")
                image.save(coded, kind, quality=92)
                data = coded.getvalue()
    except CurveError:
        raise
    except (Image.DecompressionBombError, MemoryError):
        raise too_large from None
    except Exception:  # each of Pillow's decoders fails in its own way
        raise CurveError(
            f"This is no picture, or it is damaged. These are read: {', '.join(kinds)}."
        ) from None
    if len(data) > MAX_BYTES:
        raise CurveError(
            f"The picture is past the limit of {MAX_BYTES // 10**6} MB. Save it as a JPEG."
        )
    return Picture(data, *image.size), dpi if 10 < dpi < 1e5 else _USUAL_DPI
