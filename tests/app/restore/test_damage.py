"""Reviewing found damage, and the crack, stain and clone brushes."""

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core import inpaint, lift_stain
from inpaint_core.base.area import Area
from inpaint_core.finding.pieces import Pieces
from tests.app.user import ALT, NO_BUTTON, wait_for
from tests.core.restore.finders import pretend_to_find
from tests.scenes import cracked, dusty, photo

ORIGINAL = photo(200, 260)
SURE, OTHER, DOUBTFUL, HIDDEN, SPECK = (100, 41), (100, 81), (100, 121), (100, 161), (230, 31)


@pytest.fixture
def reviewing(user, monkeypatch):
    """With four level cracks of known confidence, and a speck."""
    cracks, dust = np.zeros((2, 200, 260), np.uint16)
    for number, (_, y) in enumerate((SURE, OTHER, DOUBTFUL, HIDDEN), 1):
        cracks[y - 1 : y + 2, 20:200] = number
    dust[30:33, 229:232] = 1
    pretend_to_find(
        monkeypatch,
        cracks=lambda *_: Pieces(cracks, np.float32([0, 0.9, 0.6, 0.4, 0.1])),
        dust=lambda *_: Pieces(dust, np.float32([0, 0.9])),
    )
    user.click("Damage")
    user.click("Find Damage")
    user.wait()
    return user


def mended(user):
    user.fill()
    mask = Area.union([edit.area for edit in user.document.edits]).mask(user.document.bounds)
    return [point for point in (SURE, OTHER, DOUBTFUL, HIDDEN, SPECK) if mask[point[::-1]]]


def tint(user, point):
    return np.abs(user.colour_at(point) - ORIGINAL[point[::-1]]).sum()


def test_what_the_finders_give_is_mended_as_one_undo_step(newcomer):
    clean, damaged, path = cracked()
    damaged[:150] = dusty()[1][:150]
    user = newcomer.open_pixels(damaged)
    user.press("D")
    user.wait()
    assert user.editor.progress.fill_button.text() == "Mend"
    user.fill()
    assert {"cracks", "dust"} <= {edit.step for edit in user.document.edits}
    assert np.abs(user.document.pixels.astype(int) - clean)[path[:, 1], path[:, 0]].mean() < 15
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels, damaged)


def test_doubtful_pieces_are_shown_and_distrusted_but_not_mended(reviewing):
    user = reviewing
    assert tint(user, SURE) > tint(user, DOUBTFUL) > tint(user, HIDDEN) == 0
    user.choose_method("telea")
    assert mended(user) == [SURE, OTHER, SPECK]
    edit = user.document.edits[0]
    mask, distrust = edit.area.mask(user.document.bounds), edit.marks.distrust.mask(user.document.bounds)
    assert distrust[DOUBTFUL[::-1]] and not distrust[HIDDEN[::-1]]
    assert_array_equal(user.document.pixels[mask], inpaint(ORIGINAL, mask, "telea", distrust=distrust)[mask])


def test_restore_does_not_mend_what_the_user_dropped(reviewing):
    user = reviewing
    user.drag(OTHER)
    user.fill()
    user.click("Restore This Photo")
    user.wait()
    assert_array_equal(user.document.pixels[70:90], ORIGINAL[70:90])


def test_a_later_heal_distrusts_what_is_still_there(reviewing):
    user = reviewing
    user.fill()
    user.press("H")
    user.drag((60, 70), (60, 130))
    user.wait()
    distrust = user.document.edits[-1].marks.distrust.mask(user.document.bounds)
    assert [distrust[y, 80] for _, y in (OTHER, DOUBTFUL)] == [False, True] and not distrust[121, 60]


def test_a_click_drops_or_takes_one_piece_and_undo_takes_the_click_back(reviewing):
    user = reviewing
    for point in (OTHER, (150, 123), SURE):
        user.drag(point)
    user.press("Ctrl+Z")
    assert mended(user) == [SURE, DOUBTFUL, SPECK]


def test_a_drag_drops_many(reviewing):
    reviewing.drag((50, 20), (52, 100), (50, 180))
    assert mended(reviewing) == [SPECK]


def test_each_kind_has_its_switch_and_sensitivity(reviewing):
    user = reviewing
    user.drag(OTHER)
    user.slide(user.field("Sensitivity to cracks"), 95)
    user.click("Dust")
    assert tint(user, HIDDEN) > 0 == tint(user, SPECK)
    assert mended(user) == [SURE, DOUBTFUL, HIDDEN] and user.document.edits[0].title == "Cracks"


def test_a_proposal_can_be_limited_and_then_edited_as_a_mask(reviewing):
    user = reviewing
    user.click("Limit")
    user.drag((10, 60), (100, 190))
    user.click("To Mask")
    user.drag((230, 180))
    assert [user.mask[point[::-1]] for point in (SURE, OTHER, SPECK, (230, 180))] == [False, True, False, True]


def test_finding_can_be_cancelled(user, monkeypatch):
    began = []

    def endless(image, check):
        began.append(True)
        while True:
            check()

    pretend_to_find(monkeypatch, cracks=endless)
    user.press("D")
    wait_for(lambda: began)
    user.click("Cancel", user.editor.restore)
    assert not user.editor.damage.searching and not user.canvas.proposal


@pytest.mark.parametrize("by_clicks", [False, True])
def test_the_crack_brush_marks_only_the_crack(newcomer, by_clicks):
    _, damaged, path = cracked()
    user = newcomer.open_pixels(damaged)
    user.window.preferences.brush_size.set(36)
    user.press("J")
    for points in [path[:1], path[-1:]] if by_clicks else [path[::10] + np.array([0, 5])]:
        user.drag(*points)
    assert user.mask[path[:, 1], path[:, 0]].mean() > 0.95 and user.mask.sum() < 320 * 12


def test_the_stain_brush_lifts_its_mask_even_after_the_eraser(newcomer):
    stain = cv2.circle(np.zeros((200, 260), np.uint8), (130, 100), 25, 1, -1)[..., None]
    user = newcomer.open_pixels(stained := np.uint8(ORIGINAL * (1 - stain * np.array([0.05, 0.2, 0.45]))))
    user.window.preferences.brush_size.set(64)
    user.press("U")
    user.drag((130, 100))
    user.drag((30, 30))
    user.press("E")
    user.drag((30, 30))
    expected = lift_stain(stained, user.mask)
    assert user.editor.progress.fill_button.text() == "Lift Stain"
    user.fill()
    assert_allclose(user.document.pixels, expected, atol=2)
    assert user.document.edits[0].title == "Lifted stain" and not user.mask.any() and (expected != stained).any()


def test_the_clone_brush_previews_then_copies_with_a_soft_edge_and_keeps_its_offset(user):
    user.press("K")
    user.click("Match Tone")
    user.drag((60, 50))
    user.send("Move", user.place((160, 150)), NO_BUTTON)
    assert_array_equal(user.colour_at((162, 151)), ORIGINAL[51, 62])
    user.send("ButtonPress", user.place((160, 150)))
    user.send("Move", user.place((200, 150)))
    assert_array_equal(user.colour_at((175, 150)), ORIGINAL[50, 75])
    assert_array_equal(user.document.pixels, ORIGINAL)
    user.send("ButtonRelease", user.place((200, 150)))
    user.drag((130, 180))
    pixels = user.document.pixels.astype(int)
    assert_array_equal(pixels[148:153, 160:200], ORIGINAL[48:53, 60:100])
    assert_array_equal(pixels[180, 130], ORIGINAL[80, 30])
    taken = (
        np.abs(pixels - ORIGINAL)[140, 160:200].sum()
        / np.abs(ORIGINAL[40, 60:100].astype(int) - ORIGINAL[140, 160:200]).sum()
    )
    assert 0.1 < taken < 0.7
    user.press("Ctrl+Z", "Ctrl+Z")
    assert_array_equal(user.document.pixels, ORIGINAL)


@pytest.mark.parametrize("turned", [False, True])
def test_a_mirrored_source_is_reversed_from_left_to_right_on_the_screen(user, turned):
    user.press("K", *["Ctrl+R"] * turned)
    user.click("Match Tone")
    user.click("Mirror", user.editor.options)
    user.drag((60, 50), keys=ALT)
    user.drag((160, 150))
    assert_array_equal(user.document.pixels[147:154, 157:164], np.flip(ORIGINAL[47:54, 57:64], 0 if turned else 1))
