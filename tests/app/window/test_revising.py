"""Steering a fill, the list of repairs, projects and recovery."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import inpaint
from tests.scenes import photo

ORIGINAL = photo(200, 260)


def repair(user, *points):
    user.drag(*points)
    mask = user.mask.copy()
    user.fill()
    return mask, user.document.pixels.copy()


def select(user, row):
    view = user.editor.edits.view
    view.setCurrentIndex(view.model().index(row, 0))


def steer(user):
    for tool, points in {"C": [(150, 30), (250, 30), (250, 90)], "X": [(200, 30)], "G": [(10, 60), (200, 40)]}.items():
        user.press(tool)
        user.drag(*points)
    user.press("B")


def test_sources_and_guides_reach_the_engine(user):
    steer(user)
    layers, guides = user.document.layers, user.document.state.guides
    source = layers["source"].plane & ~layers["avoid"].plane
    assert source[30, 150] and not source[30, 200] and guides == (((10, 60), (200, 40)),)
    mask, result = repair(user, (60, 50), (80, 60))
    assert_array_equal(result, inpaint(ORIGINAL, mask, source=source, guides=guides))


def test_steering_is_disabled_for_a_method_that_ignores_it(user):
    tools = user.window.tools.actions
    for method, expected in {"pyramid": [False, False], "exemplar": [True, False], "auto": [True, True]}.items():
        user.choose_method(method)
        assert [tools[name].isEnabled() for name in ("source", "guide")] == expected


def test_try_another_keeps_the_earlier_tries(user):
    mask, first = repair(user, (60, 50), (80, 60))
    user.press("T")
    user.wait()
    assert_array_equal(user.document.pixels, inpaint(ORIGINAL, mask, seed=1))
    user.press("Ctrl+Left")
    assert_array_equal(user.document.pixels, first)


@pytest.mark.parametrize("key", ["Ctrl+Shift+H", "Del", "T"])
def test_a_later_repair_keeps_its_pixels_whatever_happens_to_one_under_it(user, key):
    (first, _), (second, both) = repair(user, (60, 50), (100, 50)), repair(user, (80, 30), (80, 90))
    select(user, 0)
    user.press(key)
    user.wait()
    under = inpaint(ORIGINAL, first, seed=1) if key == "T" else ORIGINAL
    assert_array_equal(user.document.pixels, np.where(second[..., None], both, under))
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels, both)


def test_a_repair_is_run_again_with_an_edited_mask(user):
    repair(user, (60, 50))
    user.press("Ctrl+E")
    mask, result = repair(user, (75, 50))
    assert len(user.document.edits) == 1 and mask[50, 50]
    assert_array_equal(result, inpaint(ORIGINAL, mask))


def test_a_project_brings_everything_back(user):
    steer(user)
    repair(user, (60, 50), (80, 60))
    user.press("T")
    user.wait()
    user.drag((30, 150))
    before = user.document
    path = user.save_as("work.lacuna")
    (user.folder / "gran.png").unlink()
    user.open(path)
    assert user.document is not before and not user.messages
    assert_array_equal(user.document.pixels, before.pixels)
    assert_array_equal(user.mask, before.layers["mask"].plane)
    (restored,) = user.document.edits
    assert restored.marks.same_as(before.edits[0].marks) and len(restored.attempts) == 2
    user.press("Del")
    assert_array_equal(user.document.pixels, ORIGINAL)


def test_history_is_limited_in_bytes(user):
    history = user.document.history
    history.most_bytes = 3000
    for number in range(20):
        user.drag((12 * number + 10, 50))
    user.press(*["Ctrl+Z"] * 20)
    assert user.mask[50, 10] and not user.mask[50, 238]
