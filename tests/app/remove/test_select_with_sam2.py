"""The Select Object tool with the real SAM 2.1."""

import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from inpaint_core.finding.objects import prepare
from tests.app.user import ALT, NO_BUTTON, wait_for
from tests.core.finding.objects.test_select_object import ready
from tests.figures import LONER, SHADOW, STRANGER, SUBJECT, WIRE, park


@pytest.fixture
def user(newcomer, sam2):
    return newcomer.open_pixels(park().pixels)


@pytest.fixture
def study_may_end(monkeypatch):
    """Holds the study half way."""
    may_end = threading.Event()

    def held(pixels, report):
        while not may_end.wait(0.005):
            report(0.5)
        prepare(pixels, report)

    monkeypatch.setattr("app.remove.study.prepare", held)
    yield may_end
    may_end.set()


def click(user, *points, **how):
    if user.editor.hand.tool is not user.editor.hand.tools["object"]:
        user.press("S")
    for point in points:
        user.drag(point, **how)
    user.wait()


def test_a_click_during_the_study_is_kept_and_cancel_drops_it(user, study_may_end):
    user.press("S")
    bar = user.field("Studying the photo")
    wait_for(lambda: bar.isVisible() and bar.value() == 50)
    user.drag(LONER)
    user.click("Cancel Studying")
    assert not bar.isVisible()
    user.drag(STRANGER)
    assert bar.isVisible() and not user.mask.any()
    study_may_end.set()
    user.wait()
    assert ready(user.mask, park().stranger) and not bar.isVisible()


def test_the_thing_under_the_pointer_is_outlined_before_the_click(user):
    user.press("S")
    hover = user.editor.hand.tool._hover
    row = [(x, 380) for x in range(500, 520)]
    plain = max(user.colour_at(point).min() for point in row)
    user.send("Move", user.place(LONER), NO_BUTTON)
    wait_for(lambda: hover.path.contains(QPointF(*LONER)))
    assert max(user.colour_at(point).min() for point in row) > plain + 40
    assert not hover.path.contains(QPointF(*SUBJECT)) and not user.mask.any()


def test_each_click_adds_a_thing_subtract_takes_a_whole_one_and_undo_one_click(user):
    scene = park()
    click(user, STRANGER, SUBJECT, LONER)
    assert ready(user.mask, scene.stranger | scene.subject | scene.loner)
    assert not user.document.marks_to_fill().neighbours
    click(user, (SUBJECT[0] + 5, 380), keys=ALT)
    assert ready(user.mask, scene.stranger | scene.loner)
    assert user.document.marks_to_fill().neighbours.count > 0.8 * scene.subject.sum()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert ready(user.mask, scene.stranger | scene.subject)


def test_smaller_and_larger_step_through_shirt_person_and_group(user):
    scene = park()
    click(user, STRANGER)
    person = user.mask.copy()
    steps = 0
    while user.field("Smaller").isEnabled():
        size = user.mask.sum()
        user.click("Smaller")
        user.wait()
        steps += 1
        assert user.mask.sum() < size
    assert user.mask[STRANGER[::-1]] and user.mask[scene.stranger].mean() < 0.5
    user.press(*["Ctrl+Z"] * steps)
    assert np.array_equal(user.mask, person)
    user.press("]")
    user.wait()
    assert ready(user.mask, scene.stranger | scene.subject)


@pytest.mark.parametrize("add", [lambda user: user.click("Add Shadow"), lambda user: click(user, SHADOW)])
def test_a_stranger_beside_the_subject_goes_with_the_shadow_in_three_actions(user, add):
    scene = park()
    click(user, STRANGER)
    assert not user.mask[SHADOW[::-1]]
    add(user)
    assert not user.field("Add Shadow").isEnabled()
    user.fill()
    pixels = user.document.pixels.astype(int)
    red, green, _ = pixels[scene.stranger].T
    assert np.mean(red > green) < 0.02
    assert pixels[scene.shadow].mean() > 0.9 * pixels[440:, 100:300].mean()
    assert np.mean((pixels != scene.pixels).any(axis=2)[scene.subject]) < 0.03


@pytest.mark.parametrize("gesture", [[WIRE], [(100, 49), (250, 52), (400, 66)]], ids=["click", "stroke"])
def test_a_wire_is_one_gesture(user, gesture):
    user.press("S")
    user.drag(*gesture)
    user.wait()
    assert user.mask[park().wire].all() and user.mask.sum() < 2.5 * park().wire.sum()
