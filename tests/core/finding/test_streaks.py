import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core.base.arrays import convert
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.streaks import with_streaks
from tests.sheets import scanned

PHOTO = np.float32(skimage.data.coffee())
HEIGHT, WIDTH = PHOTO.shape[:2]


def line(column, width=1.1, lean=0.0):
    """How much of each pixel it covers. It leans by so many pixels over the photo's height."""
    across = np.arange(WIDTH) - column - np.linspace(0, lean, HEIGHT)[:, None]
    return np.float32(np.exp(-((across / width) ** 2)))[..., None]


def scan(picture):
    return scanned(np.float32(picture), np.random.default_rng(0))


def marked(image):
    found = with_streaks(Pieces(np.zeros(image.shape[:2], np.uint16), np.zeros(1, np.float32)), image)
    return found.mask(found.taken(0.5))


@pytest.mark.parametrize("change", [(8, 60, 14), (0, 0, 50), 0.8 * (255 - PHOTO), -0.5 * PHOTO])
def test_a_streak_of_any_colour_is_marked_and_nothing_else(change):
    mask = marked(scan(PHOTO + line(330.3) * change))
    assert mask[:, 330:332].mean() > 0.85
    assert not mask[:, :327].any() and not mask[:, 335:].any()


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_two_streaks_across_a_deep_grey_scan(dtype):
    grey = scan(PHOTO + 40 * (line(120) + line(330)))[..., 1:2].swapaxes(0, 1)
    assert marked(convert(grey, dtype))[[120, 330]].mean(axis=1).min() > 0.85


def test_a_faint_streak_is_left_where_a_fill_would_do_more_harm():
    picture = cv2.GaussianBlur(PHOTO, (0, 0), 3) * 0.7 + 30
    picture[100:200] += np.random.default_rng(0).normal(0, 40, (100, WIDTH, 1))
    mask = marked(scan(picture + 12 * line(330)))[:, 330]
    assert mask[220:].all() and not mask[110:190].any()


def test_other_pieces_keep_their_numbers():
    labels = np.zeros((HEIGHT, WIDTH), np.uint16)
    labels[5, 5], labels[50, 330] = 1, 2
    found = with_streaks(Pieces(labels, np.float32([0, 0.7, 0.7])), scan(PHOTO + 60 * line(330)))
    assert (found.labels[5, 5], found.labels[50, 330], labels[50, 330]) == (1, 3, 2)
    assert found.taken(0.5).tolist() == [False, True, False, True]


def test_a_wire_that_leans_ever_so_little_stays():
    assert not marked(scan(PHOTO + 50 * line(330, 1.5, lean=1.5))).any()


@pytest.mark.parametrize("hidden", [np.s_[:40], np.s_[90:145]])
def test_a_line_that_ends_or_goes_behind_something_stays(hidden):
    cover = line(330)
    cover[hidden] = 0
    assert not marked(scan(PHOTO + 50 * cover)).any()


def test_an_upright_pole_stays():
    picture = PHOTO.copy()
    picture[:, 329:332] = 15
    assert not marked(scan(picture)).any()


def test_the_gap_between_two_doors_stays():
    doors = np.linspace(190, 140, HEIGHT)[:, None, None] * np.ones((WIDTH, 3))
    assert not marked(scan(doors * (1 - 0.5 * line(330)))).any()


def test_the_line_between_two_prints_stays():
    picture = np.hstack([PHOTO[:, :330], PHOTO[::-1, 330:]])
    assert not marked(scan(picture + line(329.5, 1.5) * (255 - picture))).any()


def test_a_fence_stays():
    assert not marked(scan(PHOTO + 40 * sum(line(column) for column in range(20, 590, 25)))).any()


@pytest.mark.parametrize("shape", [(1, 1, 1), (2, 3000, 3), (200, 200, 4)])
def test_an_empty_picture_of_any_size_has_none(shape):
    assert not marked(np.full(shape, 200, np.uint8)).any()
