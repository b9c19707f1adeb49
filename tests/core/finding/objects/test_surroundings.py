"""What is made of the network's answers round a thing. The answers are given, so no model is needed."""

import numpy as np
import pytest

from inpaint_core.base.box import Box
from inpaint_core.finding.objects.picture import Picture
from inpaint_core.finding.objects.prompt import Prompt
from inpaint_core.finding.objects.sam2.masks import Segment
from inpaint_core.finding.objects.sam2.neighbours import ceding, neighbours_of
from inpaint_core.finding.objects.sam2.thin_parts import with_thin_parts
from inpaint_core.finding.objects.sam2.views import View
from tests.scenes import box_mask


def cells(*box):
    return box_mask((256, 256), *box)


def logits(mask):
    return np.where(mask, np.float32(9), np.float32(-9))


PERSON = cells(100, 80, 30, 100)


class Drawn(View):
    """A click finds the person, the other thing, or the ground."""

    def __init__(self, other):
        self.box = self.photo = Box(0, 0, 1024, 1024)
        self.cells = 256
        self.picture = Picture(self.box, np.zeros((1024, 1024, 3), np.uint8))
        self._things = PERSON, other & ~PERSON, ~(PERSON | other)

    def decode(self, hints):
        found = next(thing for thing in self._things if thing[int(hints[0].y * 256), int(hints[0].x * 256)])
        return np.array([logits(found)] * 4), np.full(4, 0.9)


@pytest.mark.parametrize(
    ("other", "is_neighbour"),
    [
        pytest.param(cells(130, 85, 30, 100), True, id="a person beside"),
        pytest.param(cells(140, 160, 25, 20) | cells(131, 162, 9, 5), True, id="a dog at the heel"),
        pytest.param(cells(70, 140, 100, 45), False, id="a bench that shows on both sides"),
        pytest.param(cells(130, 85, 60, 50), False, id="a car that is farther away"),
        pytest.param(cells(130, 0, 126, 200), False, id="a wall"),
        pytest.param(cells(130, 170, 100, 15), False, id="a kerb"),
    ],
)
def test_what_goes_on_behind_is_no_neighbour(other, is_neighbour):
    found = neighbours_of(Segment(Drawn(other), Prompt(), logits(PERSON), 1), lambda _: None)
    assert [each.count for each in found] == [other.sum()] * is_neighbour


@pytest.mark.parametrize(
    ("other", "doubted", "is_part"),
    [
        pytest.param(cells(130, 120, 60, 2), True, True, id="a leash"),
        pytest.param(cells(130, 120, 60, 2), False, False, id="a line on the ground"),
        pytest.param(cells(130, 120, 20, 2) | cells(150, 105, 30, 30), True, False, id="a dog on a leash"),
    ],
)
def test_a_thin_part_is_taken_with_the_thing(other, doubted, is_part):
    given = np.where(other & doubted, np.float32(-2), logits(PERSON))
    found = with_thin_parts(Segment(Drawn(other), Prompt(), given, 1))
    assert np.array_equal(found.cells, PERSON | (other & is_part))


def test_a_small_thing_that_was_very_nearly_taken_goes_too():
    bottle, car = cells(130, 120, 7, 7), cells(60, 120, 40, 40)
    given = np.where(bottle | car, np.float32(-1), logits(PERSON))
    assert np.array_equal(with_thin_parts(Segment(Drawn(car), Prompt(), given, 1)).cells, PERSON | bottle)


def test_a_hand_on_its_shoulder_stays_with_the_neighbour():
    hand, other = cells(122, 100, 8, 8), cells(130, 85, 30, 100)
    thing = Segment(Drawn(other), Prompt(), np.where(hand, np.float32(1), logits(PERSON)), 1)
    neighbour = Segment(thing.view, Prompt(), logits(other | hand), 1)
    assert np.array_equal(ceding(thing, [neighbour]).cells, PERSON & ~hand)
