"""What auto makes of a hole's rim and surroundings."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from app.cli import main
from inpaint_core import Photo, inpaint, load_photo, save_photo, steps
from inpaint_core.engine.fill import Fill
from inpaint_core.files.masks import save_mask
from inpaint_core.files.tags.panorama import wraps_around
from tests.scenes import box_mask, noise, pasted, photo, psnr

SHAPE = (200, 260)
YS, XS = np.indices(SHAPE)
SCRATCH = np.abs(YS - 40 - XS * 0.45) < 5


def chosen(image, mask, **settings):
    return {step.method for step in steps(image, mask, **settings)}


@pytest.mark.parametrize("blur", [0.8, 2.5])
@pytest.mark.parametrize("thing", [np.hypot(XS - 130, YS - 100) < 45, SCRATCH], ids=["thick", "thin"])
def test_a_tight_mask_leaves_no_ghost(thing, blur):
    ground = np.float32((40, 110, 60)) + noise((*SHAPE, 1)) / 50
    cover = cv2.GaussianBlur(np.float32(thing), (0, 0), blur)[..., None]
    image = np.uint8(ground + cover * (np.float32((250, 230, 240)) - ground))
    assert np.abs(inpaint(image, thing) - ground)[thing].mean() < 6


def test_a_plain_band_along_the_rim_is_no_halo():
    image = np.full(SHAPE, 240, np.uint8)
    image[:97] = 30 + noise((97, 260)) // 4
    assert inpaint(image, box_mask(SHAPE, 40, 100, 180, 12))[100:].min() > 232


@pytest.mark.parametrize(("period", "angle"), [(7, 0), (9.5, 0.79)])
def test_a_printed_screen_is_continued(period, angle):
    turned = (XS + 1j * YS) * np.exp(1j * angle) * 2 * np.pi / period
    image = np.uint8(120 + 100 * np.tanh(2 * (np.cos(turned.real) + np.cos(turned.imag))) + noise(SHAPE) // 16)
    assert chosen(image, SCRATCH) == {"patchmatch"}
    assert np.mean(np.abs(inpaint(image, SCRATCH).astype(int) - image)[SCRATCH] > 64) < 0.05


def test_stripes_and_photos_keep_kriging_and_thickness_still_decides():
    stripes = np.uint8(120 + 100 * np.sin(XS * 0.7 + YS * 0.3))
    assert chosen(stripes, SCRATCH) == chosen(photo(*SHAPE), SCRATCH) == {"kriging"}
    assert chosen(photo(*SHAPE), SCRATCH, thickness=4) == {"patchmatch"}


@pytest.mark.parametrize("colours", [[0, 255], [(9, 20, 70), (200, 30, 30), (250, 220, 90), (30, 160, 90), (9, 9, 9)]])
@pytest.mark.parametrize("mask", [SCRATCH, box_mask(SHAPE, 90, 60, 60, 60)], ids=["thin", "thick"])
def test_a_picture_of_few_colours_gets_no_new_one(colours, mask):
    image = np.uint8(colours)[(noise((40, 52)) % len(colours)).repeat(5, 0).repeat(5, 1)]
    result = inpaint(image, mask)
    assert len(np.unique(result.reshape(mask.size, -1), axis=0)) == len(colours)
    assert_array_equal(pasted(image, steps(image, mask)), result)


def test_a_few_scattered_pixels_are_interpolated():
    image = np.uint8(128 + 100 * np.sin(XS / 23) * np.cos(YS / 31))
    assert psnr(inpaint(image, noise(SHAPE) > 3), image) > 30


@pytest.mark.parametrize("method", ["auto", "patchmatch", "exemplar", "pyramid"])
def test_colours_under_transparent_pixels_have_no_effect(method):
    inside = np.hypot(XS - 130, YS - 100) < 70
    red, green = (
        np.dstack([np.where(inside[..., None], photo(*SHAPE), hidden), 255 * inside]).astype(np.uint8)
        for hidden in ((255, 0, 0), (0, 255, 0))
    )
    mask = box_mask(SHAPE, 175, 80, 40, 30) | SCRATCH
    assert_array_equal(inpaint(red, mask, method)[mask], inpaint(green, mask, method)[mask])


@pytest.mark.parametrize("mask", [(np.abs(XS - 129.5) > 105) & (YS > 20), YS > 120], ids=["both", "round"])
def test_a_panoramas_fill_meets_itself_at_the_seam(mask):
    image = np.uint8(60 + XS / 2 + noise(SHAPE) // 32)  # Its ends differ, so that only wrapping can join them.

    def step_at_seam(wraps):
        result = Fill(image, mask, "auto", wraps=wraps).result().astype(int)
        return np.abs(result[:, 0] - result[:, -1])[mask[:, 0]].mean()

    assert step_at_seam(True) < 0.25 * step_at_seam(False)
    watched = pasted(image, filter(None, Fill(image, mask, "auto", wraps=True).stream()))
    assert_array_equal(watched, Fill(image, mask, "auto", wraps=True).result())


@pytest.mark.parametrize(
    ("tags", "wraps"),
    [
        (b'GPano:ProjectionType="equirectangular"', True),
        (b"<GPano:ProjectionType>equirectangular</GPano:ProjectionType>", True),
        (b'a:ProjectionType="equirectangular" a:FullPanoWidthPixels="40" a:CroppedAreaImageWidthPixels="20"', False),
        (None, False),
    ],
)
def test_a_panorama_is_known_by_its_tags(tags, wraps):
    plain = Photo(np.zeros((10, 20), np.uint8))
    assert wraps_around(replace(plain, metadata=replace(plain.metadata, xmp=tags))) == wraps


def test_grow_widens_the_mask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_photo(Photo(image := noise(SHAPE)), "a.png")
    save_mask(box_mask(SHAPE, 50, 50, 10, 10), "m.png")
    assert main(["fill", "a.png", "--mask", "m.png", "--grow", "4", "-o", "b.png"]) == 0
    assert cv2.boundingRect(np.uint8(load_photo("b.png").pixels != image)) == (46, 46, 18, 18)


@pytest.mark.parametrize("bend", [0, 0.002])
def test_an_edge_is_found_and_carried_through_a_hole(bend):
    above = (XS - 130) * 0.37 + bend * (XS - 130) ** 2 + 100 - YS
    image = np.uint8(60 + 110 * (above + 0.5).clip(0, 1) + skimage.data.grass()[:200, :260] // 10)
    mask = np.hypot(XS - 130, YS - 100) < 55
    wrong = (inpaint(image, mask) > 127) != (above > 0)
    assert not wrong[np.abs(above) > 1.2].any()
    (guide,) = list(steps(image, mask))[-1].guides
    assert np.abs(above[*np.rint(guide).astype(int).T[::-1]]).max() < 2


def test_a_thing_nearby_is_not_copied_into_the_hole():
    lawn = np.uint8(skimage.data.grass()[:200, :260, None] * np.float32((0.4, 0.7, 0.3)))
    for x in range(10, 260, 20):
        lawn[40:46, x : x + 5] += np.uint8((45, 0, 0))
    mask = box_mask(SHAPE, 60, 60, 140, 60)
    sources = [
        step.source for seed in range(3) for step in steps(lawn, mask, seed=seed) if step.source and step.level == 1
    ]
    assert sources and not any(box.y < 46 and box.bottom > 40 for box in sources)
