import cv2
import numpy as np

from inpaint_core import inpaint
from tests.scenes import box_mask, noise


def test_a_thin_guided_line_stays_whole_in_directions_that_the_photo_does_not_show():
    image = np.full((260, 360), 200, np.uint8) - noise((260, 360)) // 32
    bend = np.array([(0, 170), (110, 170), (150, 110), (210, 110), (250, 170), (359, 170)])
    line = cv2.polylines(np.zeros_like(image), [bend], False, 1, 2) > 0
    middle = cv2.polylines(np.zeros_like(image), [bend], False, 1, 1) > 0
    mask = box_mask(image.shape, 100, 70, 160, 140)
    result = inpaint(np.where(line, np.uint8(30), image), mask, "patchmatch", guides=[bend])
    assert (result[middle & mask] < 100).mean() > 0.95
