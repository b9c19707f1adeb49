"""What an XMP file beside a photo says reaches the copy."""

import pytest
from PIL import Image

from inpaint_core import load_photo
from inpaint_core.files.caption import Caption
from inpaint_core.files.captioning import caption_of
from inpaint_core.files.saving import encode_photo, losses
from inpaint_core.files.sidecars import with_sidecar
from inpaint_core.files.tags import iptc
from inpaint_core.files.tags.exif import DESCRIPTION, TAKEN, Exif
from inpaint_core.files.tags.properties import Properties
from tests.core.files.making import encoded, opened

SPACES = (
    'xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" '
    'xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:tiff="http://ns.adobe.com/tiff/1.0/" '
    'xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/"'
)


def sidecar(text="Café, 1974", keyword="lake", attributes=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f'<rdf:Description {SPACES} {attributes}><d:description><rdf:Alt><rdf:li xml:lang="x-default">{text}</rdf:li>'
        f"</rdf:Alt></d:description><d:subject><rdf:Bag><rdf:li>{keyword}</rdf:li></rdf:Bag></d:subject>"
        "</rdf:Description></rdf:RDF></x:xmpmeta>"
    )


@pytest.fixture
def path(tmp_path):
    exif = Image.Exif()
    exif[DESCRIPTION] = "Scanned image"
    (tmp_path / "a.jpg").write_bytes(encoded("JPEG", exif=exif, xmp=sidecar("Old", "family").encode()))
    return tmp_path / "a.jpg"


@pytest.mark.parametrize("name", ["a.xmp", "a.jpg.xmp", "a.XMP"])
def test_a_caption_a_date_and_keywords_reach_every_kind_of_tag(path, name):
    attributes = 'exif:DateTimeOriginal="1974-06-01T14:30:00+01:00" crs:Exposure="2" tiff:Orientation="6"'
    path.with_name(name).write_bytes(sidecar(attributes=attributes).encode())
    photo = load_photo(path)
    for same in (photo, with_sidecar(opened(photo.origin.data), photo.origin.sidecar)):
        copy = opened(encode_photo(same, "b.jpg"))
        exif = Exif(copy.metadata.exif)
        assert caption_of(copy) == Caption("Café, 1974", None, "1974-06-01")
        assert (exif.text(DESCRIPTION), exif.text(TAKEN)) == ("Café, 1974", "1974:06:01 14:30:00")
        assert iptc.values(copy.metadata.iptc, iptc.KEYWORDS) == ["family", "lake"]
        assert not [word for word in (b"Old", b"Exposure", b"Orientation") if word in copy.metadata.xmp]


def test_of_two_sidecars_the_one_with_the_whole_name_counts_more(path):
    path.with_name("a.xmp").write_text(sidecar("Either", attributes='photoshop:DateCreated="1952"'))
    path.with_name("a.jpg.xmp").write_text(sidecar("This one", ""))
    assert caption_of(load_photo(path)) == Caption("This one", None, "1952")
    assert "lake" in Properties(load_photo(path).metadata.xmp).values("dc:subject")


def test_another_photos_sidecar_is_left_to_it(path):
    path.with_name("a.tif").touch()
    path.with_name("a.xmp").write_text(sidecar("The TIFF", attributes='photoshop:SidecarForExtension="TIF"'))
    assert caption_of(load_photo(path)).text == "Old"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_sidecar_that_an_editor_saved_again_is_read(path, encoding):
    path.with_name("a.xmp").write_bytes(f'\r\n<?xml version="1.0" encoding="UTF-8"?>\r\n{sidecar()}'.encode(encoding))
    assert caption_of(load_photo(path)).text == "Café, 1974"


@pytest.mark.parametrize("text", [sidecar()[:-30], "words", "", '<!DOCTYPE a [<!ENTITY b "c">]>' + sidecar("&b;")])
def test_a_sidecar_that_cannot_be_read_is_named(path, text):
    path.with_name("a.xmp").write_bytes(text.encode())
    assert "a.xmp" in losses(load_photo(path), "b.jpg")[0]
    assert caption_of(load_photo(path)).text == "Old"


def test_a_sidecars_place_is_left_out_with_the_location(path):
    path.with_name("a.xmp").write_bytes(sidecar(attributes='exif:GPSLatitude="51,30N" photoshop:City="Hull"').encode())
    assert b"Hull" in encode_photo(load_photo(path), "b.jpg")
    bare = encode_photo(load_photo(path), "b.jpg", keep_location=False)
    assert b"Hull" not in bare and b"51,30N" not in bare
