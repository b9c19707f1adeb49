import json
from dataclasses import replace

import cv2
import numpy as np
import pytest

from inpaint_core.base.arrays import convert, to_float
from inpaint_core.retouch.tone import Fade, Palette, Tone
from tests.scenes import noise

STORED = {
    "fade": {
        "mix": [[2, 0, 0, -0.5], [0, 1, 0, 0], [0.25, 0, 0.75, 0]],
        "curves": [[0, 0.5, 1], [0, 0.25, 1], [0.1, 0.5, 0.9]],
        "monochrome": False,
    },
    "strength": 1.0,
    "brightness": 0.0,
    "contrast": 0.0,
    "warmth": 0.0,
    "tint": 0.0,
    "neutral": False,
}
FADE = Fade.from_json(STORED["fade"])
BUSY = Tone(FADE, 1.2, brightness=0.3, contrast=-0.4, warmth=0.2, tint=-0.1)


@pytest.mark.parametrize(
    ("tone", "expected"),
    [
        (Tone(FADE), (0.7, 0.25, 0.34)),
        (Tone(FADE, 0.5), (0.65, 0.375, 0.275)),
        (Tone(brightness=1), (1.8 / 2.2, 0.75, 0.6 / 1.4)),
        (Tone(contrast=1), (0.648, 0.5, 0.104)),
        (Tone(warmth=1), (0.7800, 0.4580, 0.1291)),
        (Tone(tint=1), (0.7077, 0.4369, 0.2359)),
        (Tone.from_json({"neutral": True}), (0.4957,) * 3),
        (Tone.from_json(STORED | {"neutral": True}), (0.4003,) * 3),
        (Tone(palette=Palette.SEPIA), (0.5451, 0.4860, 0.4151)),
        (Tone(saturation=-0.5), (0.5479, 0.4979, 0.3479)),
        (Tone(brightness=1, gamma=2), (0.8310, 0.7721, 0.5016)),
    ],
)
def test_stored_numbers_keep_their_meaning(tone, expected):
    assert tone.apply(np.float32([[[0.6, 0.5, 0.2]]]))[0, 0] == pytest.approx(expected, abs=1e-4)


def test_a_tone_that_changes_nothing_is_false_and_copies():
    image = noise((9, 9, 3))
    for tone in (Tone(), Tone(FADE, 0), Tone(Fade(monochrome=True)), Tone(strength=1.5)):
        assert not tone
        assert np.array_equal(tone.apply(image), image) and not np.shares_memory(tone.apply(image), image)


@pytest.mark.parametrize("dtype", ["uint8", "uint16", ">u2", "float32"])
@pytest.mark.parametrize("channels", [(), (1,), (2,), (3,), (4,)])
def test_every_depth_gives_the_same_picture_and_keeps_alpha(dtype, channels):
    image = noise((20, 30, *channels), np.dtype(dtype).newbyteorder("=")).astype(dtype)
    toned = BUSY.apply(image)
    assert toned.shape == image.shape and toned.dtype == image.dtype
    step = 1 / 255 if dtype == "uint8" else 1 / 65535
    assert abs(to_float(toned) - BUSY.apply(to_float(image))).max() < 2.5 * step
    assert abs(to_float(toned) - to_float(image)).mean() > 0.02
    if channels in ((2,), (4,)):
        assert np.array_equal(toned[..., -1], image[..., -1])


def test_a_tile_matches_the_whole_photo():
    image = noise((700, 500, 3))
    assert np.array_equal(BUSY.apply(image[500:611, 7:20]), BUSY.apply(image)[500:611, 7:20])


def test_a_grey_file_matches_its_three_channel_likeness():
    grey = noise((20, 20))
    tone = replace(BUSY, warmth=0, tint=0)
    likeness = cv2.cvtColor(tone.apply(np.dstack([grey] * 3)), cv2.COLOR_RGB2GRAY)
    assert abs(tone.apply(grey).astype(int) - likeness).max() <= 1


def test_floats_beyond_white_stay_beyond_it():
    assert Tone(contrast=1).apply(np.float32([[3, -1, np.inf]])).tolist() == [[3, -1, np.inf]]


def test_black_and_white_leaves_no_colour():
    assert not np.ptp(Tone(FADE, palette=Palette.BLACK_AND_WHITE).apply(noise((20, 20, 3))), axis=2).any()


def test_full_strength_never_turns_a_curve_downhill():
    flat = Fade(curves=((0, 0.5, 0.5, 1),) * 3)
    assert (np.diff(Tone(flat, 2).apply(np.arange(256, dtype=np.uint8)[None]).astype(int)) >= 0).all()


def test_the_picked_colour_comes_out_grey():
    colour = (0.5, 0.6, 0.45)
    assert np.ptp(BUSY.apply(np.float32([[colour]]))) > 0.05
    assert np.ptp(BUSY.balanced_on(colour).apply(convert(np.float32([[colour]]), np.uint8))) <= 1
    assert Tone().balanced_on((1, 0, 0)).warmth == -1


def test_json_gives_back_an_equal_tone():
    assert Tone.from_json(STORED) == Tone(FADE)
    sepia = Tone(replace(FADE, evened=FADE), palette=Palette.SEPIA, gamma=2.2)
    assert Tone.from_json(json.loads(json.dumps(sepia.to_json()))) == sepia
    assert {Tone.from_json(json.loads(json.dumps(BUSY.to_json())))} == {BUSY}


@pytest.mark.parametrize(
    "value",
    [
        None,
        [],
        {"sparkle": 1},
        *({"warmth": bad} for bad in (float("nan"), 1.5, "0", True, None, 10**400)),
        {"strength": -1},
        {"neutral": 1},
        {"palette": "blue"},
        {"palette": []},
        {"gamma": 0},
        {"fade": STORED["fade"] | {"evened": 3}},
        {"fade": {}},
        {"fade": STORED["fade"] | {"mix": [[1, 0, 0]] * 3}},
        {"fade": STORED["fade"] | {"mix": [[float("inf"), 0, 0, 0]] * 3}},
        {"fade": STORED["fade"] | {"curves": [[0, 1], [0, 1], [0, 0.5, 1]]}},
        {"fade": STORED["fade"] | {"curves": [[0, float("nan")]] * 3}},
    ],
)
def test_unsound_json_is_refused(value):
    with pytest.raises(ValueError, match="must"):
        Tone.from_json(value)


@pytest.mark.parametrize("tone", [Tone(saturation=0.4), Tone(contrast=0.5, gamma=2.2)])
@pytest.mark.parametrize("dtype", ["uint8", "uint16"])
def test_saturation_and_gamma_are_alike_in_every_depth(tone, dtype):
    image = noise((20, 30, 3), dtype)
    assert abs(to_float(tone.apply(image)) - tone.apply(to_float(image))).max() < 1 / 255
