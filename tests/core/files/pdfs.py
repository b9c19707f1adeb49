"""PDFs as scanners write them, put together object by object."""

import zlib

import numpy as np

from tests.core.files.making import encoded

UPRIGHT = "144 0 0 108 0 0"


def stream(entries, data):
    return b"<< %b /Length %d >>\nstream\n%b\nendstream" % (entries.encode(), len(data), data)


def image(pixels, entries="", *, jpeg=False, data=None):
    """`entries` replace those that follow from the pixels."""
    height, width = pixels.shape[:2]
    bits = 1 if pixels.dtype == bool else 8 * pixels.itemsize
    samples = np.packbits(pixels, axis=1) if bits == 1 else pixels.astype(pixels.dtype.newbyteorder(">"))
    data = data or (encoded("JPEG", pixels, quality=90) if jpeg else zlib.compress(samples.tobytes()))
    colour = "" if "ImageMask" in entries else f"/ColorSpace /Device{'RGB' if pixels.ndim == 3 else 'Gray'}"
    return stream(
        f"/Subtype /Image /Width {width} /Height {height} /BitsPerComponent {bits} {colour} "
        f"/Filter /{'DCT' if jpeg else 'Flate'}Decode {entries}",
        data,
    )


def drawn(index, matrix=UPRIGHT):
    return f"q {matrix} cm /X{index} Do Q "


def text(mode=0):
    return f"BT /F 12 Tf {mode} Tr 10 10 Td (Scanned) Tj ET "


def pdf(things, pages=None, page_entries="", trailer=""):
    """`things` are objects 3, 4 and so on, and X0, X1 and so on to the `pages`, which are 2 x 1.5 inches."""
    pages = pages or [drawn(index) for index in range(len(things))]
    first = 3 + len(things)
    names = " ".join(f"/X{index} {3 + index} 0 R" for index in range(len(things)))
    resources = f"<< /XObject << {names} >> /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    shared = f"/MediaBox [0 0 144 108] /Resources {resources}"
    kids = " ".join(f"{first + 2 * index} 0 R" for index in range(len(pages)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{kids}] {shared} >>".encode(),
        *things,
    ]
    for content in pages:
        objects.append(f"<< /Type /Page /Parent 2 0 R /Contents {len(objects) + 2} 0 R {page_entries} >>".encode())
        objects.append(stream("", content.encode()))
    data = b"%PDF-1.5\n"
    table = b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    end = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R {trailer} >>\nstartxref\n{len(data)}\n%%EOF\n"
    return data + table + end.encode()
