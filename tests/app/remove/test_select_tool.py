import cv2
import numpy as np

from tests.app.user import ALT
from tests.scenes import noise


def test_object_select_takes_the_object_with_a_margin_and_obeys_a_correction(newcomer):
    pixels, thing = noise((200, 260, 3)) // 4, np.zeros((200, 260), np.uint8)
    for centre in ((90, 100), (170, 100)):
        cv2.circle(thing, centre, 25, 1, -1)
    pixels[thing > 0] += np.uint8((180, 40, 0))
    user = newcomer.open_pixels(pixels)
    user.press("S")
    user.drag((40, 50), (130, 100), (220, 150))
    user.wait()
    assert user.mask[cv2.dilate(thing, np.ones((3, 3), np.uint8)) > 0].all() and user.mask.sum() < 1.6 * thing.sum()
    user.drag((160, 100), (180, 100), keys=ALT)
    user.wait()
    assert user.mask[100, 90] and not user.mask[100, 170]
