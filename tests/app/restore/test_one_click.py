"""The one Restore button, its lines, Review, Check and Bring Back."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.restore import restorer
from app.restore.damage_panel import DamagePanel
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import Pieces
from inpaint_core.project.edits.crazing import CrazingEdit
from inpaint_core.project.edits.edit import Patch
from inpaint_core.project.records import Doubt
from inpaint_core.project.render import rendered
from inpaint_core.restore.risk import risky_places
from inpaint_core.restore.steps import USUAL_STEPS, restored
from tests.app.user import wait_for
from tests.core.restore.finders import pretend_to_find
from tests.scenes import box_mask, photo

FADED = np.uint8(photo(200, 260) * np.float32((0.55, 0.4, 0.35)) + (100, 78, 70))
CRACKS = np.zeros((200, 260), np.uint16)
for number, y in enumerate((41, 81, 121), 1):
    CRACKS[y - 1 : y + 2, 20:200] = number
DUST = np.uint16(box_mask((200, 260), 229, 30, 3, 3))
DAMAGED = np.where((CRACKS + DUST > 0)[..., None], np.uint8(255), FADED)


@pytest.fixture
def user(newcomer, monkeypatch):
    """With two sure cracks, a doubtful one and a speck."""
    pretend_to_find(
        monkeypatch,
        cracks=lambda *_: Pieces(CRACKS, np.float32([0, 0.9, 0.9, 0.4])),
        dust=lambda *_: Pieces(DUST, np.float32([0, 0.9])),
    )
    return newcomer.open_pixels(DAMAGED)


def restore(user):
    user.click("Restore This Photo")
    user.wait()


def lines(user):
    return {title: (line.summary, line.switch.isChecked()) for title, line in user.editor.restore.steps.lines.items()}


def saved(user):
    return rendered(user.document.project()).pixels


def test_one_button_does_every_step_as_one_undo_step_and_says_what_it_did(user):
    expected = rendered(restored(user.document.project(), USUAL_STEPS)).pixels
    user.drag((230, 180))
    restore(user)
    assert_array_equal(saved(user), expected)
    assert lines(user)["Damage"] == ("2 cracks, 1 speck", True) and lines(user)["Tone"] == ("Fading undone", True)
    assert lines(user)["Frame"] == ("The whole photo", False) and user.mask[180, 230]
    assert user.editor.edits.model.index(0).data().startswith("Cracks, 2 pieces\n")
    user.press("Ctrl+Z")
    assert_array_equal(saved(user), DAMAGED)
    assert user.editor.restore.top.button.text() == "Restore This Photo" and user.mask[180, 230]


@pytest.mark.parametrize("title", ["Frame", "Damage", "Tone"])
def test_a_switch_takes_its_step_off_and_puts_it_back(user, title):
    restore(user)
    user.document.set_frame("Crop", user.document.frame.tilted(3, user.document.bounds))
    whole, others = saved(user), lines(user)
    user.click(f"{title} step")
    assert lines(user) == others | {title: ("Off", False)} and not np.array_equal(saved(user), whole)
    user.click(f"{title} step")
    assert_array_equal(saved(user), whole)


def test_a_switch_runs_a_step_by_itself(user):
    user.click("Tone step")
    user.wait()
    assert user.document.tone and not user.document.edits


@pytest.fixture
def gate(monkeypatch):
    """Restore waits for it to open."""
    opened = threading.Event()

    def held(project, steps, check):
        while not opened.wait(0.005):
            check()
        return restored(project, steps, check)

    monkeypatch.setattr(restorer, "restored", held)
    return opened


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z"])
def test_restore_can_be_cancelled(user, gate, key):
    user.click("Restore This Photo")
    assert user.editor.busy
    user.press(key)
    gate.set()
    user.wait()
    assert not user.document.history.undo_label


def test_work_done_during_restore_is_kept(user, gate):
    user.click("Restore This Photo")
    user.drag((230, 180))
    user.click("Fill")
    wait_for(lambda: user.document.edits)
    gate.set()
    user.wait()
    assert [edit.step for edit in user.document.edits] == ["", "cracks", "dust"]


@pytest.mark.parametrize("taken", [False, True])
def test_review_shows_the_stored_doubts_and_dealing_with_them_clears_them(user, monkeypatch, taken):
    restore(user)
    pretend_to_find(monkeypatch)
    user.click("Review")
    user.wait()
    assert user.window.findChild(DamagePanel).status.text() == "0 to mend, 1 left alone."
    user.press("Esc")
    user.click("Review")
    user.wait()
    if taken:
        user.drag((100, 121))
    user.fill()
    assert not user.document.state.doubts and not user.window.commands["review"].isEnabled()
    assert (user.document.pixels[121, 100] == 255).all() != taken
    user.press("Ctrl+Z")
    assert user.document.state.doubts


def test_doubts_from_an_older_version_are_looked_for_again(user):
    user.document.commit("Open", state=replace(user.document.state, doubts=(Doubt("cracks", Area.nothing()),)))
    user.click("Review")
    user.wait()
    user.fill()
    assert user.document.edits and not user.document.state.doubts


def test_check_keeps_tries_another_and_puts_back(user):
    restore(user)
    mended, places = user.document.pixels.copy(), risky_places(user.document.project())
    user.click("Check the Mends")
    page = user.editor.checking.page
    kept, tried, undone = (place.area.points() for place in places[:3])
    point = kept[1][len(kept[1]) // 2], kept[0][len(kept[1]) // 2]
    wait_for(lambda: abs(page.before.width() - page.after.width()) <= 1 and page.after.width() > 400)
    assert page.after.scale > user.canvas.scale and page.after.visible_box().area < user.document.bounds.area / 2
    assert user.colour_at(point, page.before).min() > 230 > user.colour_at(point, page.after).min()
    user.press("Return")
    tries = []
    for _ in range(2):
        user.press("T")
        user.wait()
        tries.append(user.document.pixels[tried])
    user.press("Return", "Del")
    assert page.title.text() == f"Place 4 of {len(places)}" and len(user.document.edits) == 4
    assert (tries[0] != tries[1]).any() and (tries[0] != mended[tried]).any()
    assert_array_equal(user.document.pixels[undone], DAMAGED[undone])
    user.press("Ctrl+Z")
    assert page.title.text().startswith("Place 3") and (user.document.pixels[undone] != DAMAGED[undone]).any()
    user.press(*["Return"] * (len(places) - 2))
    assert user.canvas.isVisible() and not user.editor.checking.page
    changed = (user.document.pixels != mended).any(axis=2)
    changed[tried] = False
    assert not changed.any()


def test_bring_back_shows_the_original_through_every_edit(user):
    restore(user)
    user.drag((100, 41))
    user.fill()
    mended = user.document.pixels.copy()
    user.press("Z")
    user.send("ButtonPress", user.place((100, 41)))
    assert user.colour_at((100, 41)).min() > 230 and (user.document.pixels == mended).all()
    user.send("ButtonRelease", user.place((100, 41)))
    assert_array_equal(user.document.pixels[35:47, 94:106], DAMAGED[35:47, 94:106])
    assert_array_equal(user.document.pixels[:, 120:], mended[:, 120:])
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels, mended)


def test_crazing_has_a_strength(user):
    area = Area.of(box_mask((200, 260), *Box(0, 150, 20, 20)))
    before = DAMAGED[area.points()]
    edit = CrazingEdit(Patch(area, before), Patch(area, before - 40), step="spots")
    user.click("Damage")
    assert not user.field("Crazing").isVisible()
    user.document.add_stroke(edit)
    user.slide(user.field("Crazing"), 80, 25)
    assert_array_equal(user.document.pixels[area.points()], before - 10)
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels[area.points()], before - 40)


def test_undo_in_check_never_takes_back_the_restoring_or_another_change(user):
    restore(user)
    user.press("Ctrl+J", "Ctrl+Z")
    assert user.editor.checking.page and user.document.edits
    user.document.rename_edit(0, "Fold")
    assert not user.editor.checking.page


def test_a_scan_of_several_prints_offers_them_or_is_kept_whole(newcomer, monkeypatch):
    pretend_to_find(monkeypatch)
    scan = np.full((300, 620, 3), 245, np.uint8)
    scan[50:250, 30:290] = scan[50:250, 330:590] = photo(200, 260)
    user = newcomer.open_pixels(scan)
    restore(user)
    assert user.editor.progress.fill_button.text().startswith("Split") and not user.document.history.undo_label
    user.click("Keep It Whole")
    user.wait()
    assert user.document.state.steps.issuperset(USUAL_STEPS) and not user.document.state.frame
