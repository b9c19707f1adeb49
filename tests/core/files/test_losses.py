"""Whatever a file held is kept or named, and nothing is named that is not lost."""

import base64
import errno
import hashlib
import io
import os
import struct
import time

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.files.formats import heif_items
from inpaint_core.files.formats.boxes import Box
from inpaint_core.files.reframing import reframed
from inpaint_core.files.tags import ifd, photoshop
from tests.core.files.making import (
    MP4,
    PICTURE,
    SUFFIXES,
    box,
    converted,
    encoded,
    opened,
    packet,
    resource,
    said,
    with_chunks,
    with_segments,
)

JPEG, PNG = encoded("JPEG"), encoded("PNG")
AVIF = encoded("AVIF", speed=10)
PREVIEW = encoded("JPEG", PICTURE[::4, ::4])


def with_item(kind, data, auxiliary=None):
    container = heif_items.parsed(AVIF)
    item = container.items[9] = heif_items.Item(kind, data)
    if auxiliary:
        item.properties = {Box(b"auxC", bytes(4) + auxiliary): True}
        item.references = {b"auxl": [container.primary]}
    return heif_items.packed(container)


def with_tags(tags):
    exif = Image.Exif()
    exif.update(tags)
    return encoded("JPEG", exif=exif)


def with_extension(content):
    rest = packet(content)
    digest = hashlib.md5(rest).hexdigest().upper().encode()
    start = b"http://ns.adobe.com/xmp/extension/\0" + digest + len(rest).to_bytes(4)
    pieces = [start + at.to_bytes(4) + rest[at : at + 60000] for at in range(0, len(rest), 60000)]
    main = packet("<dc:title>Harbour</dc:title>", f'own:HasExtendedXMP="{digest.decode()}"')
    return with_segments(encoded("JPEG", xmp=main), 0xE1, *reversed(pieces))


LOST = {
    "a video after a JPEG": (JPEG + MP4, "video"),
    "a video in a maker's trailer": (JPEG + b"\0\0\x30\x0aMotionPhoto_Data" + MP4 + b"SEFT", "video"),
    "a video that only XMP names": (encoded("JPEG", xmp=packet("", 'own:MicroVideoOffset="5"')) + b"12345", "video"),
    "a video in a box": (AVIF + box(b"mpvd", MP4), "video"),
    "a video after the boxes": (AVIF + b"\xff\xfe" + MP4, "video"),
    "a whole MP4 after the boxes": (AVIF + MP4, "video"),
    "a video as an item": (with_item(b"mime", MP4), "video"),
    "a video after a PNG": (PNG + MP4, "video"),
    "a gain map after a JPEG": (JPEG + encoded("JPEG", xmp=b"hdrgm:Version"), "gain map"),
    "a gain map as an item": (with_item(b"av01", b"1", b"urn:com:apple:photo:2020:aux:hdrgainmap"), "gain map"),
    "a depth map as an item": (with_item(b"av01", b"1", b"urn:mpeg:mpegB:cicp:systems:auxiliary:depth"), "depth map"),
    "a depth map in XMP": (with_extension(f"<GDepth:Data>{base64.b64encode(PNG).decode()}</GDepth:Data>"), "depth map"),
    "a picture in XMP": (
        with_extension(f"<own:Before>{base64.b64encode(PREVIEW).decode()}</own:Before>"),
        "own:Before",
    ),
    "a picture in a tag": (with_tags({65001: PREVIEW}), "65001"),
    "a picture in a segment": (with_segments(JPEG, 0xE4, PREVIEW), "APP4"),
    "a picture in a resource": (with_segments(JPEG, 0xED, b"Photoshop 3.0\0" + resource(4100, PREVIEW)), "4100"),
    "sound after a JPEG": (JPEG + b"RIFF1234WAVE" + bytes(range(200)), "212 bytes"),
    "a signature": (with_segments(JPEG, 0xEB, b"JP\0\1jumb"), "Content Credentials"),
    "a chunk that is unsafe to copy": (with_chunks(PNG, prVW=b"123"), "prVW"),
    "an unknown item": (with_item(b"uri ", b"123"), "uri"),
    "EXIF that cannot be read": (encoded("JPEG", exif=b"Exif\0\0nonsense"), "EXIF"),
}


@pytest.mark.parametrize("case", LOST)
def test_what_no_copy_can_hold_is_named(case):
    data, words = LOST[case]
    assert words in said(data, "jpg")
    copy = converted(data, "jpg")
    assert PREVIEW[-40:] not in copy
    assert b"iVBOR" not in copy and b"/9j/" not in copy


@pytest.mark.parametrize(
    ("data", "own"),
    [(with_segments(JPEG, 0xEC, b"Ducky\0kept"), "jpg"), (with_chunks(PNG, myTg=b"Ducky\0kept"), "png")],
    ids=["JPEG", "PNG"],
)
def test_an_unknown_block_stays_in_its_own_format_and_is_named_elsewhere(data, own):
    assert b"kept" in converted(data, own)
    assert not said(data, own)
    assert "no place" in said(data, "tif")
    assert b"kept" not in converted(data, own, keep_location=False)
    assert "location" in said(data, own, keep_location=False)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_unknown_tag_is_kept_everywhere_with_no_warning(suffix):
    data = with_tags({65002: "shelf 12"}) + bytes(64)
    assert b"shelf 12" in opened(converted(data, suffix)).metadata.exif
    assert not said(data, suffix)


def test_an_opaque_alpha_channel_is_no_loss():
    assert not said(encoded("PNG", Image.fromarray(PICTURE).convert("RGBA")), "jpg")


@pytest.mark.parametrize("suffix", ["jpg", "png"])
def test_extended_xmp_is_kept_but_for_its_places(suffix):
    story = "Told by Grandmother. " * 5000
    data = with_extension(f"<dc:description>{story}</dc:description><photoshop:City>Bergen</photoshop:City>")
    copy = converted(data, suffix)
    assert not said(data, suffix)
    assert all(words.encode() in opened(copy).metadata.xmp for words in (story, "Bergen", "Harbour"))
    assert b"Harbour" in Image.open(io.BytesIO(copy)).info["xmp"]
    assert (b"HasExtendedXMP" in copy) == (suffix == "jpg")
    assert b"Bergen" not in converted(data, suffix, keep_location=False)


KNOT = struct.pack(">H6i", 1, *[1 << 22, 1 << 23] * 3)  # a quarter down and half across
CAPTIONS = b"\x1c\2\x78\0\4Caf\xe9\x1c\2\x5a\0\6Bergen\x1c\2\x37\0\x0819740601"
FROM_PHOTOSHOP = with_segments(
    JPEG, 0xED, b"Photoshop 3.0\0" + resource(2000, KNOT) + resource(1036, PREVIEW) + resource(1028, CAPTIONS)
)


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_photoshops_resources_are_kept_without_thumbnail_or_place(suffix):
    metadata = opened(converted(FROM_PHOTOSHOP, suffix)).metadata
    assert (metadata.photoshop, metadata.iptc) == (resource(2000, KNOT), CAPTIONS)
    assert not said(FROM_PHOTOSHOP, suffix)
    assert b"Bergen" not in opened(converted(FROM_PHOTOSHOP, suffix, keep_location=False)).metadata.iptc


def test_where_they_have_no_place_captions_move_to_xmp_and_paths_are_named():
    words = opened(converted(FROM_PHOTOSHOP, "webp")).metadata.xmp.decode()
    assert "Café" in words and "1974-06-01" in words
    assert "paths" in said(FROM_PHOTOSHOP, "webp")
    assert b"Bergen" not in converted(FROM_PHOTOSHOP, "webp", keep_location=False)


def test_a_path_follows_a_turn():
    turned = reframed(opened(FROM_PHOTOSHOP), np.rot90(PICTURE, -1), [[0, -1, 48], [1, 0, 0], [0, 0, 1]])
    y, x = struct.unpack_from(">2i", photoshop.find(turned.metadata.photoshop, 2000), 2)
    assert_allclose((x / 2**24, y / 2**24), (0.75, 0.5))


LENS = b"Summicron 35\0"


def with_maker_note(offset, header, understated):
    """Its two values, a preview and the lens, are found by offsets from the start of the EXIF."""
    values = offset + len(header) + 30
    rows = struct.pack(">HHHIIHHIII", 2, 1, 7, len(PREVIEW), values, 2, 2, len(LENS), values + len(PREVIEW), 0)
    note = header + rows + PREVIEW + LENS
    end = offset + len(note)
    directories = struct.pack(
        ">HHHIIIHHHIII", 1, 34665, 4, 1, end + 18, 0, 1, 37500, 7, len(note) - understated, offset, 0
    )
    return encoded("JPEG", exif=b"Exif\0\0MM\0*" + end.to_bytes(4) + bytes(offset - 8) + note + directories)


@pytest.mark.parametrize(
    ("suffix", "offset", "header", "understated"),
    [*((suffix, 700, b"", 0) for suffix in SUFFIXES), ("jpg", 40000, b"SONY DSC \0\0\0", 0), ("tif", 700, b"", 6)],
)
def test_a_maker_note_stays_readable_without_its_preview(suffix, offset, header, understated):
    copy = converted(with_maker_note(offset, header, understated), suffix)
    structure = copy[copy.index(b"MM\0*") :]
    note = ifd.Reader(structure).first_directory()[ifd.EXIF][ifd.MAKER_NOTE].value
    at = int.from_bytes(note[len(header) + 22 :][:4])
    assert structure[at : at + len(LENS)] == LENS
    assert PREVIEW[-40:] not in copy


@pytest.fixture
def tagged(tmp_path):
    (path := tmp_path / "a.png").write_bytes(PNG)
    try:
        for name, value in {"user.xdg.tags": b"family", "user.geo.city": b"Bergen", "user.shatag.sha256": b"0"}.items():
            os.setxattr(path, name, value)
    except (AttributeError, OSError):
        pytest.skip("no extended attributes here")
    return path


@pytest.mark.parametrize("name", ["a.png", "b.jpg"])
def test_extended_attributes_are_kept_but_for_checksums_and_places(tagged, name):
    save_photo(load_photo(tagged), copy := tagged.with_name(name))
    assert {each for each in os.listxattr(copy) if each.startswith("user.")} == {"user.xdg.tags", "user.geo.city"}
    save_photo(load_photo(tagged), copy, keep_location=False)
    assert "user.geo.city" not in os.listxattr(copy)
    assert os.getxattr(copy, "user.xdg.tags") == b"family"


def test_a_disk_that_takes_no_attributes_is_named(tagged, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOTSUP, "Operation not supported")

    monkeypatch.setattr(os, "setxattr", refuse)
    with pytest.warns(UserWarning, match="attributes.*user.xdg.tags"):
        save_photo(load_photo(tagged), tagged.with_name("b.png"))


@pytest.mark.parametrize("refusals", [3, 99])
def test_a_file_that_a_virus_scanner_holds_is_waited_for(tmp_path, monkeypatch, refusals):
    rename, pauses = os.replace, []

    def held(*paths):
        if len(pauses) < refusals:
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        rename(*paths)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(time, "sleep", pauses.append)
    if refusals == 3:
        save_photo(Photo(PICTURE), tmp_path / "a.png")
    else:
        with pytest.raises(InpaintError, match="another program"):
            save_photo(Photo(PICTURE), tmp_path / "a.png")
    assert [path.name for path in tmp_path.iterdir()] == ["a.png"] * (refusals == 3)
