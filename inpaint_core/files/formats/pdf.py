"""A scanned PDF's pages. A page's one picture is taken as it is stored; only a page made of several is rendered."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.formats.pdf_layout import Layout, layout_of
from inpaint_core.files.formats.pdf_pictures import as_tiff, check, check_whole, embedded
from inpaint_core.files.leftovers import Notes
from inpaint_core.files.photo import NoScanError, check_page_count, check_size

_PDFIUM = threading.Lock()  # It may be used by one thread at a time, even on different files.
_LOCKED = (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
_OVERLAY = "The text and drawings on its page are not kept."


def find_pages(file: BinaryIO) -> list[int]:
    """The indices of those that hold a scan. One that cannot be read counts, so that its loss is told."""
    with _opened(file) as document:
        check_page_count(len(document))
        pages = [index for index in range(len(document)) if _may_hold_scan(document, index)]
    if not pages:
        raise NoScanError("this PDF holds no scanned picture, only text or drawings")
    return pages


def extract(file: BinaryIO, index: int) -> tuple[bytes, Notes]:
    """The page as a JPEG or TIFF file."""
    with _opened(file) as document, contextlib.closing(document[index]) as page:
        layout = layout_of(page)
        if not layout.pictures:
            raise ValueError("its picture is missing")
        for picture in layout.pictures:
            check(picture)
        data = embedded(layout.pictures[0]) if len(layout.pictures) == 1 else None
        return (data, (_OVERLAY,) * layout.has_overlay) if data else (_rendered(page, layout), ())


@contextlib.contextmanager
def _opened(file: BinaryIO) -> Iterator[Any]:
    with _PDFIUM:
        try:
            document = pdfium.PdfDocument(file)
        except pdfium.PdfiumError as error:
            if raw.FPDF_GetLastError() in _LOCKED:
                raise InpaintError(
                    "this PDF is locked with a password. Save an unlocked copy, and open that"
                ) from error
            raise ValueError("its pages cannot be found") from error
        with contextlib.closing(document):
            yield document


def _may_hold_scan(document: Any, index: int) -> bool:
    try:
        with contextlib.closing(document[index]) as page:
            return layout_of(page).is_scan
    except pdfium.PdfiumError:
        return True


def _rendered(page: Any, layout: Layout) -> bytes:
    scale = layout.finest_dpi / 72
    width, height = (max(1, round(side * scale)) for side in page.get_size())
    check_size(width, height)
    for picture in layout.pictures:
        check_whole(picture)
    bitmap = pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_BGR)
    pixels = bitmap.to_numpy()
    pixels[:] = 255
    raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, 0)
    grey = not np.ptp(pixels, axis=2).any()
    return as_tiff(pixels[..., 0] if grey else pixels[..., ::-1], 1, (layout.finest_dpi,) * 2)
