"""Selecting with the real SAM 2.1."""

import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core import select_object
from inpaint_core.base.area import dilated
from inpaint_core.base.box import Box
from inpaint_core.finding.objects import prepare
from inpaint_core.finding.objects.choices import choices_for, finished
from inpaint_core.finding.objects.prompt import Prompt
from inpaint_core.finding.objects.sam2 import whole_view
from inpaint_core.finding.objects.sam2.masks import Segment
from tests.core.finding.objects.test_select_object import ready
from tests.figures import LONER, STRANGER, SUBJECT, WIRE, park
from tests.scenes import noise

pytestmark = pytest.mark.usefixtures("sam2")
PHOTO = Box(0, 0, 640, 480)


def ignore(_):
    pass


def finished_at(point):
    prompt = Prompt(None, (point,))
    return finished(park().pixels, prompt, choices_for(park().pixels, prompt, ignore), ignore)


def test_a_click_or_a_box_takes_one_person_of_two_who_touch():
    scene = park()
    assert ready(select_object(scene.pixels, points=[STRANGER]), scene.stranger)
    assert ready(select_object(scene.pixels, box=(280, 188, 95, 235)), scene.subject)


def test_further_clicks_add_a_thing_or_take_one_away():
    scene = park()
    assert ready(select_object(scene.pixels, points=[STRANGER, LONER]), scene.stranger | scene.loner)
    assert ready(select_object(scene.pixels, points=[STRANGER, SUBJECT]), scene.stranger | scene.subject)
    both = {"box": (215, 188, 160, 235), "points": [STRANGER]}
    assert select_object(scene.pixels, **both)[scene.subject].mean() > 0.9
    assert select_object(scene.pixels, **both, not_points=[SUBJECT])[scene.subject].mean() < 0.2


def test_a_click_on_a_wire_takes_the_wire_and_not_the_sky():
    found = select_object(park().pixels, points=[WIRE])
    assert found[park().wire].all() and found.sum() < 2.5 * park().wire.sum()


def test_a_shadow_is_offered_only_where_there_is_one():
    shadow = finished_at(STRANGER).chosen.shadow.mask(PHOTO)
    assert shadow[park().shadow].mean() > 0.98 and (shadow & ~dilated(park().shadow, 18)).sum() < 100
    assert not finished_at(LONER).chosen.shadow


def test_the_subject_is_a_neighbour_and_out_of_the_margin_but_the_lawn_is_not():
    scene, chosen = park(), finished_at(STRANGER).chosen
    (neighbour,) = chosen.neighbours
    assert neighbour.mask(PHOTO)[scene.subject].mean() > 0.9 and neighbour.count < 1.1 * scene.subject.sum()
    bitten = (chosen.area.mask(PHOTO) & scene.subject).sum()
    assert bitten < 0.5 * (select_object(scene.pixels, points=[STRANGER]) & scene.subject).sum()
    assert not finished_at(LONER).chosen.neighbours


def test_crumbs_and_pinholes_go_unless_they_were_clicked():
    view = whole_view(park().pixels, ignore)
    logits = np.full((256, 256), -5, np.float32)
    logits[50:150, 50:150] = logits[200:203, 200:203] = 5
    logits[100:103, 100:103] = -5
    assert Segment(view, Prompt(), logits, 1).count == 100 * 100
    clicked = Segment(view, Prompt(None, (view.pixel_at(201, 201),), (view.pixel_at(101, 101),)), logits, 1)
    assert np.array_equal(clicked.cells, logits > 0)


def test_a_study_reports_its_progress_and_can_be_cancelled():
    reported = []

    def cancel_soon(fraction):
        reported.append(fraction)
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prepare(noise((3, 200, 4), np.float32), cancel_soon)
    assert 0 < reported[-1] < 0.2


def test_a_small_thing_in_a_large_photo_gets_a_closer_look():
    photo = cv2.resize(skimage.data.rocket(), (4200, 2800))
    figure = np.zeros(photo.shape[:2], bool)
    figure[2000:2082, 2500:2600] = cv2.resize(np.float32(~skimage.data.horse()), (100, 82)) > 0.5
    photo[figure] = 150, 110, 80
    found = select_object(photo, box=(2490, 1990, 120, 102))
    assert found[figure].mean() > 0.98 and found.sum() < 2.3 * figure.sum()
