"""Tags and infrared follow the picture when it is turned or cut."""

import re
import struct

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.files.photo import Metadata
from inpaint_core.files.reframing import reframed
from tests.scenes import noise, photo, psnr

CLOCKWISE = [[0, -1, 96], [1, 0, 0], [0, 0, 1]]
# One face in each convention: 16 x 24 pixels about (32, 24), in a picture of 128 x 96.
FACES = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:m="m" xmlns:a="a" xmlns:d="d" xmlns:MP="p" xmlns:i="i">
<m:Regions rdf:parseType="Resource"><m:AppliedToDimensions d:w="128" d:h="96"/><m:RegionList><rdf:Bag><rdf:li>
<rdf:Description m:Name="Ada"><m:Area a:x="0.25" a:y="0.25" a:w="0.125" a:h="0.25"/></rdf:Description>
</rdf:li></rdf:Bag></m:RegionList></m:Regions>
<MP:RegionInfo rdf:parseType="Resource"><MP:Regions><rdf:Bag><rdf:li rdf:parseType="Resource"><MP:Name>Ada</MP:Name>
<MP:Rectangle>0.1875, 0.125, 0.125, 0.25</MP:Rectangle></rdf:li></rdf:Bag></MP:Regions></MP:RegionInfo>
<i:ImageRegion><rdf:Bag><rdf:li rdf:parseType="Resource"><i:Name>Ada</i:Name>
<i:RegionBoundary i:rbShape="rectangle" i:rbUnit="pixel" i:rbX="24" i:rbY="12" i:rbW="16" i:rbH="24"/>
</rdf:li></rdf:Bag></i:ImageRegion></rdf:Description></rdf:RDF></x:xmpmeta>"""


def tagged(path, orientation=1):
    exif = Image.Exif()
    exif[274] = orientation
    exif.get_ifd(0x8769)[37396] = (32, 24, 16, 24)
    Image.fromarray(photo()).save(path, exif=exif, xmp=FACES, dpi=(300, 600), quality=80)
    return load_photo(path)


def faces_in(path):
    """Each convention's box as (centre x, centre y, width, height), in stored pixels."""
    with Image.open(path) as image:
        packet, size = image.info["xmp"].decode(), np.tile(image.size, 2)
        subject = image.getexif().get_ifd(0x8769)[37396]

    def numbers(*names):
        return np.array([float(re.search(f'{name}="(.*?)"', packet)[1]) for name in names])

    def centred(box):
        return [*(box[:2] + box[2:] / 2), *box[2:]]

    assert_array_equal(numbers("d:w", "d:h"), size[:2])
    microsoft = np.array(re.search("Rectangle>(.*?)<", packet)[1].split(","), float) * size
    iptc = numbers("rbX", "rbY", "rbW", "rbH")
    return [numbers("a:x", "a:y", "a:w", "a:h") * size, centred(microsoft), centred(iptc), subject]


def shifted(x, y):
    return [[1, 0, -x], [0, 1, -y], [0, 0, 1]]


@pytest.mark.parametrize(
    ("orientation", "face"),
    [(1, (32, 24, 16, 24)), (2, (96, 24, 16, 24)), (3, (96, 72, 16, 24)), (4, (32, 72, 16, 24)),
     (5, (24, 32, 24, 16)), (6, (72, 32, 24, 16)), (7, (72, 96, 24, 16)), (8, (24, 96, 24, 16))],
)  # fmt: skip
def test_faces_follow_a_photo_that_is_stored_upright(tmp_path, orientation, face):
    original = tagged(tmp_path / "a.jpg", orientation)
    save_photo(original, tmp_path / "b.png")
    assert_allclose(faces_in(tmp_path / "b.png"), [face] * 4, atol=0.01)
    save_photo(original, tmp_path / "b.jpg")
    assert_allclose(faces_in(tmp_path / "b.jpg"), [(32, 24, 16, 24)] * 4, atol=0.01)


def test_a_quarter_turn_moves_faces_and_swaps_the_resolution(tmp_path):
    original = tagged(tmp_path / "a.jpg")
    save_photo(reframed(original, np.rot90(original.pixels, -1), CLOCKWISE), tmp_path / "b.png")
    assert_allclose(faces_in(tmp_path / "b.png"), [(72, 32, 24, 16)] * 4, atol=0.01)
    assert load_photo(tmp_path / "b.png").metadata.dpi == (600, 300)


def test_a_crop_moves_faces_or_drops_them(tmp_path):
    original = tagged(tmp_path / "a.jpg")
    save_photo(reframed(original, original.pixels[5:60, 10:90], shifted(10, 5)), tmp_path / "b.jpg")
    assert_allclose(faces_in(tmp_path / "b.jpg"), [(22, 19, 16, 24)] * 4, atol=0.01)
    rest = reframed(original, original.pixels[:, 64:], shifted(64, 0))
    assert b"Ada" not in rest.metadata.xmp
    assert struct.pack(">H", 37396) not in rest.metadata.exif
    assert not rest.origin.data


@pytest.mark.parametrize("orientation", [1, 3])
def test_a_turned_jpeg_loses_no_more_than_one_left_as_it_is(tmp_path, orientation):
    original = tagged(tmp_path / "a.jpg", orientation)
    save_photo(original, tmp_path / "same.jpg")
    save_photo(reframed(original, np.rot90(original.pixels, -1), CLOCKWISE), tmp_path / "turned.jpg")
    turned = load_photo(tmp_path / "turned.jpg")
    assert_array_equal(turned.pixels, np.rot90(load_photo(tmp_path / "same.jpg").pixels, -1))
    assert turned.metadata.dpi == (600, 300)


def test_infrared_moves_with_the_pixels():
    scan = Photo(photo(), infrared=noise((96, 128), np.uint16))
    assert_array_equal(reframed(scan, np.rot90(photo(), -1), CLOCKWISE).infrared, np.rot90(scan.infrared, -1))
    halved = reframed(scan, photo()[::2, ::2], np.diag([0.5, 0.5, 1])).infrared
    assert_allclose(halved, scan.infrared.reshape(48, 2, 64, 2).mean(axis=(1, 3)), atol=1)


@pytest.mark.parametrize("matrix", [np.eye(2), np.zeros((3, 3)), np.full((3, 3), np.nan), "turn"])
def test_a_bad_matrix_is_refused(matrix):
    with pytest.raises(InpaintError, match="3 x 3"):
        reframed(Photo(photo(), Metadata()), photo(), matrix)


def scanned(path, layout):
    pixels, infrared = photo().astype(np.uint16) * 257, noise((96, 128), np.uint16) // 8 + 40000
    turned = [(274, 3, 1, 6, True)]
    if layout == "page":
        with tifffile.TiffWriter(path) as tiff:
            tiff.write(pixels, extratags=turned, metadata=None)
            tiff.write(pixels[::4, ::4], subfiletype=1, metadata=None)
            tiff.write(infrared, subfiletype=2, metadata=None)
        with tifffile.TiffFile(path, mode="r+") as tiff:
            tiff.pages[2].tags[254].overwrite(4)
    else:
        options = {"photometric": "rgb", "extrasamples": [0], "extratags": turned, "software": layout}
        tifffile.imwrite(path, np.dstack([pixels, infrared]), **options)
    return np.rot90(pixels, -1), np.rot90(infrared, -1)


@pytest.mark.parametrize("layout", ["page", "VueScan 9", "another program"])
def test_infrared_is_no_alpha_and_is_kept_in_tiff_or_named(tmp_path, layout):
    pixels, infrared = scanned(tmp_path / "a.tif", layout)
    save_photo(scan := load_photo(tmp_path / "a.tif"), tmp_path / "b.tif")
    for each in (scan, load_photo(tmp_path / "b.tif")):
        assert_array_equal(each.pixels, pixels)
        assert_array_equal(each.infrared, infrared)
    assert tifffile.imread(tmp_path / "b.tif", key=0).shape[2] == (4 if "VueScan" in layout else 3)
    with pytest.warns(UserWarning, match="infrared"):
        save_photo(scan, tmp_path / "b.png")
    assert psnr(load_photo(tmp_path / "b.png").pixels, pixels) > 90
