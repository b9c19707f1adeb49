import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal

from app.samples import RESOURCES
from inpaint_core import InpaintError, find_prints, load_photo
from inpaint_core.base.arrays import convert
from inpaint_core.finding.prints import search_sheet
from inpaint_core.finding.prints.geometry import grown
from inpaint_core.finding.prints.network import Maps
from inpaint_core.finding.prints.outlines import Outline
from inpaint_core.finding.prints.verdict import is_sure
from tests.scenes import horizon, noise, photo
from tests.sheets import back_of_print, lay, rectangle, scanned, surface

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


@pytest.mark.parametrize("gap", [10, 40])
def test_prints_pushed_into_all_four_corners_of_the_glass(gap):
    prints = [rectangle(x, y, 380, 250) for y in (125, 375 + gap) for x in (190, 570 + gap)]
    found = search_sheet(sheet_of(prints, shape=(500 + gap, 760 + gap)))
    assert_allclose(found.outlines, prints, atol=1.5)
    assert found.is_sure


@pytest.mark.parametrize("across, down", [(31, 75), (20, 60)])
def test_the_bare_cross_between_four_prints_is_no_print_and_does_not_join_them(across, down):
    prints = [rectangle(x, y, 384, 252) for y in (126, 378 + down) for x in (192, 576 + across)]
    photos = [np.uint8(0.8 * each) for each in (PHOTOS[1], skimage.data.stereo_motorcycle()[0], *PHOTOS[2:])]
    assert_allclose(find_prints(sheet_of(prints, photos=photos, shape=(504 + down, 768 + across))), prints, atol=1.5)


@pytest.mark.parametrize("padding", [255, 0])
def test_the_lid_of_a_scan_that_is_padded_to_a_page_is_no_print(padding):
    corners = rectangle(230, 170, 340, 240, -3)
    page = np.full((820, 640, 3), padding, np.uint8)
    page[:390, :500] = sheet_of([corners], 200, shape=(390, 500), rounding=14)
    assert_allclose(find_prints(page), [corners], atol=1.5)


def test_staggered_prints_that_overlap_each_get_their_whole_outline():
    prints = [rectangle(350, 130, 210, 210), rectangle(170, 310, 210, 210), rectangle(345, 490, 210, 210)]
    page = surface((640, 500), (236, 226, 190), np.random.default_rng(0), texture=3)
    found = sorted(find_prints(sheet_of(prints, page, PHOTOS[1:], shadow=0.03)), key=lambda each: each[0, 1])
    assert_allclose(found, prints, atol=1.5)


def test_a_deckled_edge_is_part_of_its_print():
    through_the_teeth = [grown(corners, -1.5) for corners in SCATTERED]
    assert_allclose(find_prints(sheet_of(SCATTERED, 30, border=12, deckle=3)), through_the_teeth, atol=2.5)


def test_photo_corners_do_not_bend_an_outline():
    sheet = sheet_of(SCATTERED)
    for corners in SCATTERED:
        for turns in range(4):
            before, corner, after = np.roll(corners, turns, axis=0)[:3]
            one, other = ((end - corner) / np.linalg.norm(end - corner) for end in (before, after))
            holder = corner - 2 * (one + other) + [(0, 0), 26 * one, 26 * other]
            cv2.fillPoly(sheet, [np.rint(holder).astype(np.int32)], (25, 25, 25))
    assert_allclose(find_prints(sheet), SCATTERED, atol=1.5)


def test_a_narrow_gap_between_prints_is_not_a_border_of_either():
    prints = [rectangle(260 + 40 * (-1) ** row, 125 + 212 * row, 300, 200) for row in range(3)]
    page = surface((680, 520), (240, 234, 214), np.random.default_rng(0), texture=2)
    assert_allclose(find_prints(sheet_of(prints, page, shadow=0)), prints, atol=1.5)


def test_the_frames_of_a_film_in_a_black_holder():
    frames = [rectangle(170 + 300 * place, 140, 284, 190) for place in range(4)]
    assert_allclose(find_prints(sheet_of(frames, 8, shape=(280, 1250))), frames, atol=1.5)


def test_a_plain_sheet_is_sure_and_so_is_a_photo_with_nothing_to_cut():
    found = search_sheet(sheet_of(SCATTERED))
    assert found.is_sure and len(found.confidences) == 3 and 0.8 < min(found.confidences) <= 1
    assert search_sheet(PHOTOS[1]) == ([], [], True)


def test_two_unlike_parts_that_could_be_one_print_are_not_cut_unattended():
    found = search_sheet(sheet_of([rectangle(250, 130, 300, 160), rectangle(250, 335, 300, 250)], shadow=0))
    assert len(found.outlines) == 2 and not found.is_sure


def test_a_sheet_is_not_cut_unattended_if_a_picture_of_another_shape_would_be_lost():
    sheet = sheet_of(SCATTERED[:2])
    scrap = cv2.fillPoly(np.zeros(sheet.shape[:2], np.uint8), [np.int32([(60, 290), (430, 300), (90, 500)])], 1) > 0
    sheet[scrap] = cv2.resize(PHOTOS[2], sheet.shape[1::-1])[scrap]
    found = search_sheet(sheet)
    assert len(found.outlines) >= 2 and not found.is_sure


@pytest.mark.parametrize("rest, sure", [(noise((100, 100, 3)), False), (np.full((100, 100, 3), 245, np.uint8), True)])
def test_what_may_be_print_outside_sure_outlines_matters_unless_it_is_plain(rest, sure):
    paper = np.zeros((100, 100), np.float32)
    paper[10:50, 10:70], paper[70:90, 10:30] = 1, 0.6
    found = [Outline(rectangle(40, 30, 60, 40), 1.0, paper == 1)]
    assert is_sure(found, Maps(paper, np.zeros_like(paper), 1.0), rest) == sure


def test_a_picture_on_a_wall_is_part_of_its_photo():
    room = np.float32(PHOTOS[1])
    lay(room, PHOTOS[2], rectangle(470, 110, 170, 120), border=8)
    assert_whole(np.uint8(room))


def test_the_back_of_a_print_comes_back_whole():
    assert_whole(back_of_print(np.random.default_rng(2)))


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


def test_a_piece_that_cracks_set_apart_is_no_print():
    cracked = load_photo(RESOURCES / "cracked-print.jpg").pixels
    scan = np.full((620, 1100, 3), 243, np.uint8)
    for picture, angle, corner in ((cracked, 3, (45, 55)), (PHOTOS[2], -5, (615, 160))):
        warp = cv2.getRotationMatrix2D(np.divide(picture.shape[1::-1], 2), angle, 1) + np.c_[np.zeros((2, 2)), corner]
        cv2.warpAffine(picture, warp, scan.shape[1::-1], scan, cv2.INTER_CUBIC, cv2.BORDER_TRANSPARENT)
    assert len(search_sheet(scan).outlines) == 2


def test_cracks_from_edge_to_edge_do_not_part_a_print():
    found = search_sheet(load_photo(RESOURCES / "old-scan.jpg").pixels)
    assert len(found.outlines) == 1 and found.is_sure
