"""Captions, people and dates, as Lacuna and other programs read them back."""

import io
import json
from xml.etree import ElementTree

import pytest
from PIL import Image, IptcImagePlugin

from inpaint_core import InpaintError, Photo
from inpaint_core.files.caption import Caption
from inpaint_core.files.captioning import caption_of, captioned
from inpaint_core.files.photo import Metadata
from inpaint_core.files.saving import encode_photo, losses
from inpaint_core.files.tags.properties import Properties
from tests.core.files.making import PICTURE, SUFFIXES, encoded, opened, packet

WEDDING = Caption("Zoë’s wedding, 大阪\nThe second line", ("Zoë Ames", "Smith, John"), "1952-06")
SCANNED = "2024:03:09 10:11:12"


def scan():
    exif = Image.Exif()
    exif[306] = SCANNED
    exif[270] = "Scanned image"
    exif.get_ifd(34665).update({36867: SCANNED, 36868: SCANNED, 36881: "+09:00"})
    dates = 'xmlns:xap="http://ns.adobe.com/xap/1.0/" xap:CreateDate="2024-03-09T10:11:12" own:Box="7"'
    return opened(encoded("JPEG", exif=exif, xmp=packet("", dates)))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_caption_survives_every_format(suffix):
    photo = captioned(scan(), WEDDING)
    assert not losses(photo, f"a.{suffix}")
    assert caption_of(opened(encode_photo(photo, f"a.{suffix}"))) == WEDDING


def test_a_caption_is_in_exif_iptc_and_xmp_and_the_scans_date_is_stated_once():
    data = encode_photo(captioned(scan(), WEDDING), "a.jpg")
    with Image.open(io.BytesIO(data)) as image:
        details = image.getexif().get_ifd(34665)
        iptc = IptcImagePlugin.getiptcinfo(image)
        assert image.getexif()[270].encode("latin-1").decode() == iptc[2, 120].decode() == WEDDING.text
        xmp = image.info["xmp"]
    assert (details[36867], details[36868], details.get(36881)) == ("1952:06:01 12:00:00", SCANNED, None)
    assert (iptc[1, 90], iptc[2, 55]) == (b"\x1b%G", b"19520601")
    assert tuple(word.decode() for word in iptc[2, 25]) == WEDDING.people
    assert b'photoshop:DateCreated="1952-06"' in xmp and b"People/Smith, John" in xmp and b'own:Box="7"' in xmp
    assert data.count(b"2024") == 1


@pytest.mark.parametrize(
    "text",
    ["</rdf:li><x a='1'/> & &amp; ]]> <!DOCTYPE <?xpacket end='w'?>", "tiff:Orientation='6' \\1 %s {0}",
     "/9j/ is on the back", "Thumbnails of GDepth:Data at this latitude :City", "é" * 40_000],
    ids=["markup", "a tag", "like a picture", "like a preview or a place", "long"],
)  # fmt: skip
def test_what_is_typed_stays_text(text):
    caption = Caption(text, (text[:200],))
    photo = opened(encode_photo(captioned(Photo(PICTURE), caption), "a.jpg", keep_location=False))
    assert caption_of(photo) == caption
    assert text in ElementTree.fromstring(photo.metadata.xmp).itertext()


def test_characters_that_xml_cannot_hold_are_left_out():
    assert caption_of(captioned(Photo(PICTURE), Caption("a\0b\x0b\ud800c\r\nd"))).text == "abc\nd"


def test_only_the_fields_stated_change_and_an_empty_one_removes():
    keywords = b"\x1c\2\x19\0\4f\xeate"
    photo = captioned(Photo(PICTURE, Metadata(iptc=keywords)), WEDDING)
    photo = captioned(photo, Caption(people=("Ann",), date=""))
    assert caption_of(photo) == Caption(WEDDING.text, ("Ann",))
    assert Properties(photo.metadata.xmp).values("dc:subject") == ["fête", "Ann"]
    assert Properties(photo.metadata.xmp).values("digiKam:TagsList") == ["fête", "People/Ann"]
    assert not caption_of(captioned(photo, Caption("", ())))


def test_a_caption_is_read_from_exif_or_iptc_where_there_is_no_xmp():
    assert caption_of(scan()) == Caption("Scanned image", None, "2024-03-09")
    iptc = b"\x1c\2\x37\0\x0819520000\x1c\2\x78\0\3Zo\xeb"
    assert caption_of(Photo(PICTURE, Metadata(iptc=iptc))) == Caption("Zoë", None, "1952")


def test_a_caption_is_a_value():
    assert not Caption() and Caption(text="")
    for caption in (WEDDING, Caption(), Caption(people=())):
        assert Caption.from_json(json.loads(json.dumps(caption.to_json()))) == caption
    assert WEDDING | Caption(date="1953") == Caption(WEDDING.text, WEDDING.people, "1953")


@pytest.mark.parametrize("value", [[], {"text": 1}, {"people": [1]}, {"date": "1952-13"}, {"date": "52"}])
def test_a_damaged_caption_is_refused(value):
    with pytest.raises(InpaintError):
        Caption.from_json(value)
