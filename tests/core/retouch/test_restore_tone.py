import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core import InpaintError, restore_tone
from inpaint_core.base.arrays import brightness, convert, from_float, to_float
from inpaint_core.retouch.tone import Palette, Tone, automatic_tone
from tests.scenes import box_mask, noise, psnr

SOUND = cv2.resize(skimage.data.astronaut(), (256, 256), interpolation=cv2.INTER_AREA)
GREY = brightness(to_float(SOUND))[..., None]
RED = from_float(to_float(SOUND) ** 0.9 * np.float32([0.5, 0.68, 0.6]) + np.float32([0.42, 0.18, 0.16]), np.uint8)
SEPIA = from_float(GREY * np.float32([0.45, 0.45, 0.42]) + np.float32([0.45, 0.39, 0.31]), np.uint8)


def likeness(scan, print_=RED):
    """How near the print comes to its own restoration, when it is measured as part of `scan`."""
    return psnr(automatic_tone(scan).apply(print_), restore_tone(print_))


def framed(image, width, colour):
    return cv2.copyMakeBorder(image, *[width] * 4, cv2.BORDER_CONSTANT, value=colour)


def test_a_reddened_print_gets_its_colours_back():
    assert psnr(restore_tone(RED), SOUND) > psnr(RED, SOUND) + 11
    assert automatic_tone(RED).palette is Palette.COLOUR


def test_strength_goes_from_a_copy_to_the_whole_correction():
    assert np.array_equal(restore_tone(RED, 0), RED)
    assert psnr(RED, SOUND) + 3 < psnr(restore_tone(RED, 0.5), SOUND) < psnr(restore_tone(RED), SOUND) - 3


@pytest.mark.parametrize("photo", [SOUND, skimage.data.camera(), skimage.data.stereo_motorcycle()[0]])
def test_a_sound_photo_is_left_alone(photo):
    assert psnr(restore_tone(photo), photo) > 45


def test_a_sepia_print_gains_contrast_and_keeps_its_tint():
    assert automatic_tone(SEPIA).palette is Palette.SEPIA
    restored = restore_tone(SEPIA)
    assert brightness(restored).std() > 1.7 * brightness(SEPIA).std()
    red, green, blue = restored.mean(axis=(0, 1))
    assert red > green > blue and 15 < red - blue < 40


def yellowed(print_):
    """In patches, and most towards the sides."""
    patches = cv2.resize(np.random.default_rng(1).random((6, 6)), (256, 256), interpolation=cv2.INTER_CUBIC)
    amount = 0.6 * patches + np.linspace(-1, 1, 256) ** 4
    return np.uint8(print_ * np.exp(-amount[..., None] * (0.02, 0.09, 0.26)))


def stray_colour(image):
    """How far red less blue lies from one curve over the luma."""
    luma, warmth = brightness(to_float(image)).ravel(), (image[..., 0] - image[..., 2].astype(float)).ravel()
    return np.std(warmth - np.polynomial.Polynomial.fit(np.float64(luma), warmth, 6)(luma))


@pytest.mark.parametrize("print_", [SEPIA, from_float(GREY ** np.float32([0.9, 1, 1.15]), np.uint8)])
@pytest.mark.parametrize("strength", [1, 1.5])
def test_a_yellowed_print_loses_its_blotches_and_no_part_turns_blue(print_, strength):
    restored = restore_tone(yellowed(print_), strength)
    assert stray_colour(restored) < 0.3 * stray_colour(yellowed(print_))
    warmth = restored[..., 0] - restored[..., 2].astype(int)
    assert warmth.min() >= -2 and warmth.mean() > 10


def test_the_darkness_of_yellowing_goes_in_part_with_its_colour():
    tone = automatic_tone(yellowed(SEPIA))
    shade = {
        palette: np.std(np.subtract(*(brightness(to_float(it.apply(scan))) for scan in (SEPIA, yellowed(SEPIA)))))
        for palette, it in {"evened": tone, "as it is": Tone(tone.fade)}.items()
    }
    assert shade["evened"] < 0.8 * shade["as it is"]


@pytest.mark.parametrize("paint", [(22, -10, 0), (-22, 12, -6), (-35, 0, 50)], ids=["pink", "green", "blue"])
def test_a_small_touch_of_hand_tinting_stays(paint):
    spot = box_mask(SEPIA.shape, 105, 65, 16, 12)
    tinted = np.uint8(SEPIA + spot[..., None] * paint)
    tone = automatic_tone(tinted)
    assert tone.palette is Palette.COLOUR
    kept = (tone.apply(tinted).astype(int) - tone.apply(SEPIA))[spot].mean(axis=0)
    assert np.ptp(kept) > 0.75 * np.ptp(paint)


def test_one_tiny_coloured_thing_makes_a_colour_photo():
    coat = box_mask(SEPIA.shape, 105, 65, 5, 7)
    assert automatic_tone(np.uint8(SEPIA + coat[..., None] * (-45, 0, 70))).palette is Palette.COLOUR


@pytest.mark.parametrize("name", ["chelsea", "coffee", "rocket"])
def test_a_scene_of_nearly_one_colour_keeps_its_colours(name):
    photo = getattr(skimage.data, name)()
    assert automatic_tone(photo).palette is Palette.COLOUR
    before, after = (cv2.cvtColor(to_float(it), cv2.COLOR_RGB2Lab)[..., 1:] for it in (photo, restore_tone(photo)))
    assert np.linalg.norm(after - before, axis=2).mean() < 6


def test_a_grey_print_is_guessed_black_and_white_but_a_choice_stays():
    grey = from_float(np.repeat(0.3 + 0.5 * GREY, 3, axis=2), np.uint8)
    assert automatic_tone(grey).palette is Palette.BLACK_AND_WHITE
    red, _, blue = automatic_tone(grey, Tone(palette=Palette.SEPIA)).apply(grey).mean(axis=(0, 1))
    assert red > blue + 15


def test_a_greenish_yellow_print_goes_back_towards_sepia_whatever_its_range():
    sallow = from_float(GREY ** np.float32([0.8, 0.8, 1.5]), np.uint8)
    red, green, _ = restore_tone(sallow).mean(axis=(0, 1))
    assert red > green + 5


@pytest.mark.parametrize("lid", [(0, 0, 0), (255, 255, 255)])
@pytest.mark.parametrize("angle", [0, 7])
def test_the_border_and_the_lid_do_not_count(lid, angle):
    scan = framed(framed(RED, 16, (245, 238, 215)), 45, lid)
    turn = cv2.getRotationMatrix2D((189, 189), angle, 1)
    assert likeness(cv2.warpAffine(scan, turn, scan.shape[:2], borderValue=lid)) > 32


def test_a_black_edge_along_one_side_does_not_count():
    assert likeness(np.pad(RED, ((0, 0), (24, 0), (0, 0)))) > 32


@pytest.mark.parametrize("colour", [(255, 255, 255), (10, 10, 10)])
def test_cracks_do_not_count(colour):
    cracked = cv2.polylines(RED.copy(), [np.int32([[0, 30], [120, 90], [140, 250], [250, 160]])], False, colour, 2)
    assert likeness(cracked) > 32


def test_transparent_and_unsound_pixels_do_not_count():
    patch = box_mask(RED.shape, 150, 90, 40, 40)
    blotted = np.where(patch[..., None], np.uint8(0), RED)
    assert likeness(blotted) < 25
    assert likeness(np.dstack([blotted, ~patch * np.uint8(255)])) > 32
    assert likeness(np.where(patch[..., None], np.float32("nan"), to_float(RED))) > 32


def test_size_and_depth_do_not_matter():
    assert likeness(convert(cv2.resize(RED, (1700, 1700)), np.uint16)) > 32


@pytest.mark.parametrize("shape", [(1, 1), (1, 900, 3), (3, 2, 4), (40, 40, 2), (2000, 2, 3)])
def test_any_shape_gives_a_fade_that_can_be_stored(shape):
    for image in (noise(shape) // 2 + 60, np.zeros(shape, np.uint16), np.full(shape, 0.7, np.float32)):
        tone = automatic_tone(image)
        assert Tone.from_json(tone.to_json()) == tone


def test_blank_paper_is_left_alone():
    paper = noise((60, 60, 3)) // 40 + np.uint8([220, 210, 180])
    assert np.array_equal(restore_tone(paper), paper)


@pytest.mark.parametrize("strength", [-0.1, 3, float("nan"), "1", None])
def test_a_bad_strength_is_named(strength):
    with pytest.raises(InpaintError, match="strength"):
        restore_tone(RED, strength)
