"""What would give a removal away: copies and smears of other things, broken or invented edges, and shade."""

import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import inpaint, steps
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.methods.patchmatch.shade import lift_shade
from tests.scenes import box_mask, noise, pasted, photo, psnr

SHAPE = (240, 320)
YS, XS = np.indices(SHAPE)
GRASS = skimage.data.grass()[:240, :320]
LAWN = np.uint8(GRASS[..., None] * np.float32((0.3, 0.5, 0.2)) + 30)


def oval(x, y, across, down):
    return np.hypot((XS - x) / across, (YS - y) / down) < 1


SUBJECT = oval(130, 120, 36, 75)
STRANGER = oval(180, 120, 34, 70) & ~SUBJECT


def wearing(colour, where=SUBJECT):
    return np.where(where[..., None], np.uint8(colour) + noise((*SHAPE, 1)) // 16, LAWN)


def tint(image, where):
    """How far the worst part of an area is from the lawn's colour."""
    return np.abs(cv2.blur((image - LAWN.mean(axis=(0, 1))) * where[..., None], (9, 9))).max()


@pytest.mark.parametrize("mask", [STRANGER, box_mask(SHAPE, 164, 70, 60, 100), box_mask(SHAPE, 164, 70, 9, 100)])
def test_a_neighbour_is_neither_copied_nor_smeared(mask):
    def fill(colour):
        return Fill(wearing(colour), mask, "auto", neighbours=Area.of(SUBJECT))

    red = fill((220, 30, 40)).result()
    assert_array_equal(red[mask], fill((30, 40, 220)).result()[mask])
    assert_array_equal(red[~mask], wearing((220, 30, 40))[~mask])
    assert_array_equal(pasted(wearing((220, 30, 40)), filter(None, fill((220, 30, 40)).stream())), red)
    assert tint(red, mask) < 30


def test_watching_does_not_change_what_counts_as_a_spot():
    image = noise((15, 13, 3))
    for seed in range(12):
        mask = np.random.default_rng(seed).random((15, 13)) < 0.5
        *_, last = steps(image, mask, "patchmatch")
        assert np.array_equal(last.pixels, inpaint(image, mask, "patchmatch")[last.box.slices])


def test_a_repair_on_a_neighbour_is_made_of_it():
    spot = oval(130, 120, 15, 15)
    assert Fill(wearing((220, 30, 40)), spot, "auto", neighbours=Area.of(SUBJECT)).result()[spot, 0].min() > 200


def test_with_no_outlines_a_thing_that_the_mask_goes_round_is_left_out():
    image = wearing((220, 30, 40))
    result = inpaint(image, STRANGER)
    assert tint(result, STRANGER) < 30
    assert_array_equal(pasted(image, steps(image, STRANGER)), result)


def test_a_thing_that_the_mask_cuts_across_goes_on_behind_it():
    mask = oval(170, 120, 30, 30)
    assert inpaint(wearing((220, 30, 40)), mask)[mask & oval(130, 120, 22, 60), 0].min() > 180


def copies_of(image, mask, things, seeds=3):
    fills = (steps(image, mask, seed=seed) for seed in range(seeds))
    finest = (step for fill in fills for step in fill if step.source and step.level == step.levels)
    return sum(things[step.source.slices].any() for step in finest)


def test_small_one_off_things_are_not_copied_though_the_rim_has_their_tone():
    balls = np.any([oval(160 + 85 * np.cos(turn), 120 + 80 * np.sin(turn), 2.5, 2.5) for turn in range(6)], axis=0)
    ground = np.uint8(60 + XS * 0.4 + GRASS // 12)
    assert not copies_of(ground + np.uint8(45) * balls, oval(160, 120, 66, 62), balls)


def test_things_that_make_up_a_texture_are_copied():
    daisies = cv2.dilate(np.uint8(noise(SHAPE) == 0), np.ones((3, 3), np.uint8)) > 0
    assert copies_of(wearing((230, 230, 230), daisies), oval(160, 120, 50, 50), daisies, seeds=1) > 10


@pytest.mark.parametrize("margin", [-20, 3, 10])
@pytest.mark.parametrize("turns", [0, 1])
def test_a_straight_edge_is_carried_to_the_border(margin, turns):
    above = XS * 0.37 + 90 - YS
    image = np.uint8(60 + 110 * (above + 0.5).clip(0, 1) + GRASS // 10)
    image, mask, above = (np.rot90(each, turns) for each in (image, oval(margin + 50, 110, 50, 50), above))
    wrong = (inpaint(image, mask) > 127) != (above > 0)
    assert not wrong[np.abs(above) > 1.5].any()


def test_an_edge_that_is_gone_beyond_the_hole_is_not_carried_on():
    image = np.uint8(60 + 110 * ((YS < 110) & (XS > 60)) + GRASS // 10)
    assert not list(steps(image, oval(62, 110, 50, 50)))[-1].guides


def test_frames_in_a_row_are_not_joined_into_one():
    wall = np.uint8(150 + noise((200, 520)) // 32)
    for left in range(10, 520, 130):
        wall[40:130, left : left + 100] = 40 + noise((90, 100), seed=left) // 8
    mask = box_mask(wall.shape, 210, 90, 90, 80)
    assert not any(line[:, 0].min() < 240 and line[:, 0].max() > 270 for line in list(steps(wall, mask))[-1].guides)
    assert inpaint(wall, mask)[95:128, 246:264].min() > 110


def test_the_shade_round_a_mask_is_not_spread_over_the_hole():
    mask = oval(160, 120, 45, 70)
    shaded = np.uint8(LAWN * (1 - 0.45 * cv2.GaussianBlur(np.float32(mask), (0, 0), 12))[..., None])
    middle = oval(160, 120, 28, 50)
    assert inpaint(shaded, mask)[middle].mean() > 0.92 * LAWN.mean()


def test_a_dark_band_through_the_hole_stays_dark():
    banded = np.uint8(LAWN * (1 - 0.3 * np.exp(-(((YS - 120) / 25) ** 2)))[..., None])
    lifted = banded / np.float32(255)
    lift_shade(lifted, Box.of(banded), lifted.copy(), oval(160, 120, 45, 70), 45)
    assert np.abs(lifted * 255 - banded).max() < 2


@pytest.mark.parametrize("method", ["auto", "kriging", "exemplar"])
@pytest.mark.parametrize("radius", [6, 17])
@pytest.mark.parametrize(("channels", "alpha"), [(3, 255), (1, 128)])
def test_a_repair_inside_a_small_cut_out_keeps_its_opacity(method, radius, channels, alpha):
    cut_out = np.dstack([photo(*SHAPE)[..., :channels], np.full(SHAPE, alpha, np.uint8)])
    cut_out *= oval(100, 90, 22, 22)[..., None]
    assert_array_equal(inpaint(cut_out, oval(100, 90, radius, radius), method)[..., -1], cut_out[..., -1])


def test_a_sprawling_crack_is_filled_in_lengths_that_meet():
    ys, xs = np.indices((800, 900))
    image = np.uint8(70 + xs / 12 + ys / 14 + noise(xs.shape) // 32)
    crack = np.abs(ys - xs * 0.87 - 8) < 22
    boxes = {step.box for step in steps(image, crack) if step.kind == "level"}
    assert max(box.area for box in boxes) < 0.5 * crack.size
    assert np.abs(cv2.blur(inpaint(image, crack).astype(np.float32) - image, (7, 7))).max() < 5


@pytest.mark.parametrize("gap", [4, 5, 9])
@pytest.mark.parametrize("height", [46, 53])
def test_a_prints_plain_border_stays_plain(gap, height):
    page = np.full((*SHAPE, 3), 238, np.uint8)
    page[15:160, 15:305] = photo(145, 290) // 2
    mask = box_mask(SHAPE, 50, 160 + gap, 210, height)
    assert np.abs(inpaint(page, mask)[mask].astype(int) - 238).max() <= 4


def test_sound_edges_beside_lost_blocks_are_not_taken_for_halos():
    image = photo(*SHAPE)
    blocks = (noise((30, 40)) < 12).repeat(8, 0).repeat(8, 1)
    image[30:33] = 255
    blocks[33:41, 100:132] = True
    doubting, trusting = (inpaint(image, blocks, method) for method in ("auto", "kriging"))
    assert psnr(doubting, trusting) > 60
