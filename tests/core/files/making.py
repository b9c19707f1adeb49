"""Files as other programs write them, put together byte by byte."""

import io
import struct
import warnings
import zlib

import numpy as np
import tifffile
from PIL import Image, ImageCms

from inpaint_core import Photo
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.saving import encode_photo, losses
from tests.scenes import photo

SUFFIXES = ["png", "tif", "jpg", "webp", "avif", "heic"]
PICTURE = photo(48, 64)
MP4 = b"\0\0\0\x14ftypisom\0\0\0\0mp41\0\0\x04\x08mdat" + bytes(range(256)) * 4


def encoded(kind, pixels=PICTURE, **options):
    file = io.BytesIO()
    (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(file, kind, **options)
    return file.getvalue()


def opened(data) -> Photo:
    return decode_photo(bytes(data), "a")


def converted(data, suffix, **options):
    """The bytes of a saved copy."""
    with warnings.catch_warnings(action="error"):
        return encode_photo(opened(data), f"b.{suffix}", **options)


def said(data, suffix, **options):
    return " ".join(losses(opened(data), f"b.{suffix}", **options))


def as_pillow_shows(data):
    with Image.open(io.BytesIO(data)) as image:
        icc = image.info.get("icc_profile")
        srgb = ImageCms.createProfile("sRGB")
        return np.array(ImageCms.profileToProfile(image, io.BytesIO(icc), srgb, outputMode="RGB") if icc else image)


def with_chunks(png, **chunks):
    parts = [name.encode() + body for name, body in chunks.items()]
    return (
        png[:33]
        + b"".join((len(part) - 4).to_bytes(4) + part + zlib.crc32(part).to_bytes(4) for part in parts)
        + png[33:]
    )


def with_segments(jpeg, marker, *bodies):
    return (
        jpeg[:20] + b"".join(bytes([255, marker]) + (len(body) + 2).to_bytes(2) + body for body in bodies) + jpeg[20:]
    )


def box(name, body=b""):
    return (len(body) + 8).to_bytes(4) + name + body


def packet(content, attributes=""):
    spaces = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("dc", "photoshop", "GImage", "GDepth", "own"))
    rdf = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"'
    description = f"<rdf:Description {attributes}>{content}</rdf:Description>"
    return f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF {rdf} {spaces}>{description}</rdf:RDF></x:xmpmeta>'.encode()


def resource(number, body):
    return b"8BIM" + struct.pack(">HHI", number, 0, len(body)) + body + bytes(len(body) % 2)


def psd(samples, mode=3, rle=False, version=1, layers=0, resources=b"", palette=b""):
    """`samples` are H x W x C, or bool for a bitmap."""
    height, width, channels = samples.shape
    bits = 1 if samples.dtype == bool else 8 * samples.itemsize
    planes = np.moveaxis(samples, 2, 0)
    planes = np.packbits(planes, axis=2) if bits == 1 else planes.astype(planes.dtype.newbyteorder(">"))
    rows = [row.tobytes() for plane in planes for row in plane]
    if rle:
        rows = [
            b"".join(bytes([len(row[at : at + 99]) - 1]) + row[at : at + 99] for at in range(0, len(row), 99))
            for row in rows
        ]
        rows.insert(0, b"".join(len(row).to_bytes(2 * version) for row in rows))
    listing = (2).to_bytes(4 * version) + layers.to_bytes(2, signed=True) if layers else b""
    sections = [
        len(palette).to_bytes(4),
        palette,
        len(resources).to_bytes(4),
        resources,
        len(listing).to_bytes(4 * version),
        listing,
    ]
    header = b"8BPS" + struct.pack(">H6xHIIHH", version, channels, height, width, bits, mode)
    return b"".join([header, *sections, rle.to_bytes(2), *rows])


def jp2_with(data, in_header=b"", after=b""):
    """With the boxes `in_header` in place of its colour box, and more boxes at its end."""
    start = data.index(b"jp2h") - 4
    end = start + int.from_bytes(data[start : start + 4])
    return (
        data[:start]
        + box(b"jp2h", data[start + 8 : start + 30] + in_header if in_header else data[start + 8 : end])
        + data[end:]
        + after
    )


def jxl_container(codestream, *boxes):
    return b"".join([box(b"JXL ", b"\r\n\x87\n"), box(b"ftyp", b"jxl \0\0\0\0jxl "), *boxes, box(b"jxlc", codestream)])


def tiff(pixels, changed=None, **options):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, metadata=None, **options)
    file.seek(0)
    with tifffile.TiffFile(file) as written:
        for tag, value in (changed or {}).items():
            written.pages[0].tags[tag].overwrite(value)
    return file.getvalue()
