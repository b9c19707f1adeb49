"""Watching a fill: the hole closes, the method explains itself, and its past can be seen again."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtTest import QTest

from app.canvas.pictures import from_image
from app.jobs import pace
from inpaint_core.engine.stream import StepStream
from tests.app.user import LEFT, pause, wait_for
from tests.scenes import photo

ORIGINAL = photo(200, 260)
MIDDLE = (68, 61)


@pytest.fixture(autouse=True)
def no_hold(monkeypatch):
    monkeypatch.setattr(pace, "LEVEL_HOLD", 0.0)


def start(user, method, rate=0, brush=30):
    user.window.preferences.brush_size.set(brush)
    user.choose_method(method)
    user.drag((60, 60), (90, 64))
    user.window.pace.set_rate(rate)
    user.click("Fill")
    wait_for(user.editor.strip.isVisible)
    return user.editor.strip


def step_until(user, condition):
    while not condition():
        shown = user.canvas.preview.moment
        user.window.pace.step()
        wait_for(lambda shown=shown: user.canvas.preview.moment is not shown)


def screen(user):
    for _ in range(4):  # Each drawing brings only some tiles up to date.
        picture = from_image(user.canvas.grab().toImage())
    return picture.astype(int)


def colour(user, point):
    screen(user)
    return user.colour_at(point)


def test_a_fill_at_full_speed_shows_no_strip(user):
    user.drag((60, 60), (90, 64))
    user.fill()
    assert not user.editor.strip.isVisible()


def test_the_damage_stays_until_the_method_reaches_it(user):
    start(user, "kriging", brush=8)
    step_until(user, lambda: user.canvas.preview.moment.target)
    x, y = 88, 64
    assert (user.editor.filler.job.working.read(user.document.bounds)[y, x] != ORIGINAL[y, x]).any()
    assert (colour(user, (x, y)) != ORIGINAL[y, x]).any()
    user.press("V")
    assert_array_equal(colour(user, (x, y)), ORIGINAL[y, x])


def test_a_coarse_level_is_shown_coarse_and_held(user, monkeypatch):
    monkeypatch.setattr(pace, "LEVEL_HOLD", 1000.0)
    strip = start(user, "pyramid", rate=1000)
    wait_for(lambda: strip.pyramid.pictures)
    pause(60)
    assert strip.where.text() == "Level 1 of 4"
    block = ORIGINAL[144:152, 160:168].mean(axis=(0, 1))
    for corner in ((161, 145), (166, 150)):
        assert np.abs(colour(user, corner) - block).max() <= 2


def test_the_pyramid_and_the_timeline_go_back_through_a_finished_fill(user):
    strip = start(user, "pyramid", rate=1000)
    user.wait()
    filled = user.document.pixels.copy()
    assert [each.caption for each in strip.pyramid.pictures] == ["1/8 size", "1/4 size", "1/2 size", "Full size"]
    QTest.mouseClick(strip.pyramid, LEFT, pos=strip.pyramid.places()[1].center())
    assert strip.where.text() == "Level 2 of 4"
    assert_array_equal(colour(user, (160, 144)), colour(user, (163, 147)))
    user.press("V")
    user.slide(strip.timeline, 0)
    assert_array_equal(colour(user, MIDDLE), ORIGINAL[MIDDLE[::-1]])
    assert_array_equal(user.document.pixels, filled)
    user.slide(strip.timeline, strip.timeline.maximum())
    assert_array_equal(colour(user, MIDDLE), filled[MIDDLE[::-1]])


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z"])
def test_the_past_gives_way_to_esc_and_to_a_change(user, key):
    strip = start(user, "hadhoud", rate=1000)
    user.wait()
    user.slide(strip.timeline, 0)
    user.press(key)
    assert not strip.isVisible() and not user.canvas.past


def test_scrubbing_pauses_a_running_fill_and_play_returns_to_it(user):
    strip = start(user, "exemplar")
    step_until(user, lambda: strip.where.text() == "Patch 2")
    second = screen(user)
    step_until(user, lambda: strip.where.text() == "Patch 5")
    user.slide(strip.timeline, 2)
    assert user.window.pace.paused and strip.where.text() == "Patch 2"
    assert_array_equal(screen(user), second)
    user.click("Pause")
    assert strip.where.text() == "Patch 5" and not user.canvas.past


def test_exemplars_most_urgent_place_is_the_brightest(user):
    strip = start(user, "exemplar")
    front = user.canvas.preview.moment.insight.front
    order = front[:, 2].argsort()
    assert "priority" in strip.line.text()
    assert np.abs(colour(user, front[order[-1], :2]) - (252, 255, 164)).max() < 30
    assert colour(user, front[order[0], :2]).sum() < 350


@pytest.mark.parametrize(
    ("method", "word", "captions"),
    [
        ("multiscale", "refined", ["Source, 1/2", "Source, full"]),
        ("wavelet", "LL", ["LL", "LH", "HL", "HH"]),
        ("nonlocal", "fused", ["Match 1", "Match 2", "Match 3", "Match 4", "Match 5", "Fused"]),
    ],
)
def test_a_method_shows_its_own_idea(user, method, word, captions):
    strip = start(user, method)
    step_until(user, lambda: user.canvas.preview.moment.target)
    assert word in strip.line.text() and strip.parts.isVisible()
    assert [picture.caption for picture in strip.parts.pictures] == captions


def test_edges_that_the_method_found_are_drawn(user, monkeypatch):
    plain = StepStream._step
    line = np.array([(0.0, 30.0), (200.0, 30.0)])
    monkeypatch.setattr(StepStream, "_step", lambda *each: replace(plain(*each), guides=(line,)))
    strip = start(user, "exemplar")
    red, _, blue = colour(user, (150, 30))
    assert blue > red + 100 and "Blue lines" in strip.line.text()
