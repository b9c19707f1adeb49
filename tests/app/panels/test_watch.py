"""Watching a fill: the hole closes, the method explains itself, and its past can be seen again."""

import time
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QPointF, QSettings
from PySide6.QtTest import QTest

from app.canvas.pictures import from_image
from app.jobs import pace, watcher
from app.panels import playback
from inpaint_core import inpaint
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
    wait_for(lambda: user.editor.playback.recording)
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


def shown_briefly(user):
    """The moments on the canvas, from Fill to the end of the show."""
    moments = []
    user.editor.playback.changed.connect(lambda: user.canvas.past and moments.append(user.canvas.past.moment))
    user.window.preferences.brush_size.set(30)
    user.drag((60, 60), (90, 64))
    user.click("Fill")
    wait_for(lambda: user.document.edits)
    return moments


@pytest.mark.parametrize(("method", "levels", "patches"), [("pyramid", [1, 2, 3, 4], 0), ("exemplar", [], 10)])
def test_a_fill_is_shown_by_default_and_comes_out_the_same(user, monkeypatch, method, levels, patches):
    monkeypatch.setattr(playback, "BRIEF_SECONDS", 1000.0)
    monkeypatch.setattr(watcher, "_ALLOWANCE", 1000.0)
    user.choose_method(method)
    moments = shown_briefly(user)
    mask = user.document.edits[0].area.mask(user.document.bounds)
    assert_array_equal(user.document.pixels, inpaint(ORIGINAL, mask, method))
    assert user.editor.playback.playing and not user.editor.strip.isVisible()
    start = time.monotonic()
    for second in range(1001):
        monkeypatch.setattr(playback, "time", SimpleNamespace(monotonic=lambda second=second: start + second))
        user.editor.playback._tick()
    assert list(dict.fromkeys(moment.level for moment in moments if moment.level)) == levels
    assert len({moment.target for moment in moments if moment.target}) >= patches and not user.canvas.past


@pytest.mark.parametrize("act", [lambda user: user.press("+"), lambda user: user.send("ButtonPress", QPointF(99, 99))])
def test_any_input_ends_the_show_and_still_does_its_work(user, monkeypatch, act):
    monkeypatch.setattr(playback, "BRIEF_SECONDS", 1000.0)
    shown_briefly(user)
    zoom = user.canvas.viewport.zoom
    assert user.canvas.past
    act(user)
    assert not user.canvas.past and (user.canvas.dragging or user.canvas.viewport.zoom > zoom)


def test_a_heal_is_not_shown(user):
    user.press("H")
    user.drag((60, 60), (90, 64))
    wait_for(lambda: user.document.edits)
    assert not user.editor.playback.recording and not user.canvas.past


def test_a_stored_choice_of_full_speed_is_kept(newcomer):
    QSettings().setValue("watch/pace", "-1")
    newcomer.window.close()
    newcomer.window.deleteLater()
    newcomer.start()
    assert shown_briefly(newcomer.open_pixels(ORIGINAL)) == []
    assert not newcomer.window.commands["play"].isEnabled()


def test_play_shows_the_last_fill_again_from_its_start(user, monkeypatch):
    monkeypatch.setattr(playback, "REPLAY_SECONDS", 1000.0)
    shown_briefly(user)
    user.wait()
    user.click("Play")
    assert user.editor.strip.isVisible() and user.editor.strip.where.text() == "Before"
    user.click("Play", user.editor.strip)
    assert user.canvas.past and not user.editor.playback.playing
    monkeypatch.setattr(playback, "REPLAY_SECONDS", 0.05)
    user.click("Play", user.editor.strip)
    wait_for(lambda: user.editor.strip.where.text() == "Done")
    assert not user.canvas.past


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
    assert strip.isVisible() == (key != "Esc") and not user.canvas.past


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
