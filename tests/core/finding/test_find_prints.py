import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core import InpaintError, find_prints
from inpaint_core.base.arrays import convert
from tests.scenes import horizon, noise, photo
from tests.sheets import lay, rectangle, scanned, surface

PHOTOS = [photo(300, 380), skimage.data.coffee(), skimage.data.chelsea(), skimage.data.rocket()]
SCATTERED = [rectangle(130, 140, 200, 140, -8), rectangle(370, 120, 140, 200, 3), rectangle(250, 370, 240, 160, 20)]


def sheet_of(prints, backdrop=245, photos=PHOTOS, shape=(520, 500), **style):
    random = np.random.default_rng(0)
    sheet = surface(shape, [backdrop] * 3, random) if np.isscalar(backdrop) else backdrop
    for corners, picture in zip(prints, photos, strict=False):
        lay(sheet, picture, corners, **style)
    return scanned(sheet, random)


def assert_whole(image):
    height, width = image.shape[:2]
    assert_array_equal(find_prints(image), [[(0, 0), (width, 0), (width, height), (0, height)]])


@pytest.mark.parametrize("lid", [245, 10])
def test_tilted_prints_come_in_reading_order_each_from_its_top_left_corner(lid):
    assert_allclose(find_prints(sheet_of(SCATTERED, lid)), SCATTERED, atol=1)


def test_corners_are_exact_on_a_scan_that_is_searched_at_a_smaller_size():
    corners = rectangle(1000.3, 400.6, 700, 500, 4)
    assert_allclose(find_prints(sheet_of([corners], shape=(800, 2400), shadow=0)), [corners], atol=0.25)


def test_a_white_border_on_a_white_lid_is_part_of_its_print():
    assert_allclose(find_prints(sheet_of(SCATTERED, border=11, shadow=0.06)), SCATTERED, atol=2)


def test_prints_that_touch_are_parted_even_in_the_scanners_corner():
    prints = [rectangle(x, y, 210, 150) for y in (75, 225) for x in (105, 315)]
    assert_allclose(find_prints(sheet_of(prints)), prints, atol=1.5)


def test_a_horizon_does_not_part_a_print():
    corners = rectangle(250, 260, 280, 400)
    assert_allclose(find_prints(sheet_of([corners], photos=[horizon(200)[:170]])), [corners], atol=1)


def test_an_albums_page_is_not_a_print():
    page = np.full((560, 540, 3), 245, np.float32)
    page[12:-12, 12:-12] = surface((536, 516), (120, 100, 80), np.random.default_rng(0), texture=3)
    prints = [corners + 20 for corners in SCATTERED]
    assert_allclose(find_prints(sheet_of(prints, page)), prints, atol=1)


def test_a_print_photographed_at_an_angle_on_a_table():
    table = surface((520, 500), (110, 80, 50), np.random.default_rng(0), texture=6, stretch=(5, 90))
    corners = np.array([(130.0, 110), (390, 130), (440, 390), (70, 400)])
    assert_allclose(find_prints(sheet_of([corners], table)), [corners], atol=1)


@pytest.mark.parametrize("name", ["astronaut", "camera", "coffee", "rocket", "brick", "page"])
def test_a_photo_that_fills_its_file_comes_back_whole(name):
    assert_whole(getattr(skimage.data, name)())


def test_a_print_scanned_up_to_its_own_border_comes_back_whole():
    assert_whole(cv2.copyMakeBorder(PHOTOS[0], *[20] * 4, cv2.BORDER_CONSTANT, value=(240, 240, 235)))


@pytest.mark.parametrize("shape", [(1, 1), (2, 3000), (60, 60, 4), (300, 200, 2)])
def test_an_empty_picture_of_any_size_comes_back_whole(shape):
    assert_whole(np.full(shape, 200, np.uint8))


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_depth_and_alpha_make_no_difference(dtype):
    grey = sheet_of(SCATTERED)[..., 1]
    image = convert(np.dstack([grey, noise(grey.shape)]), dtype)
    image.flags.writeable = False
    assert_allclose(find_prints(image), SCATTERED, atol=1)


def test_a_bad_image_is_named():
    with pytest.raises(InpaintError, match="shape"):
        find_prints(np.zeros((4, 4, 5), np.uint8))
