import cv2
import numpy as np
from PySide6.QtWidgets import QLabel, QPushButton

from app.panels.models_dialog import ModelsDialog
from tests.app.user import ALT, wait_for
from tests.core.finding.objects.test_select_object import discs
from tests.scenes import cat_on_grass, noise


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


def test_a_click_selects_and_undo_takes_back_one_click(newcomer):
    user = newcomer.open_pixels(discs()[0])
    user.press("S")
    for point in ((70, 100), (190, 100)):
        user.drag(point)
    user.wait()
    assert user.mask[100, 70] and user.mask[100, 190] and not user.mask[100, 130]
    user.press("Ctrl+Z")
    assert user.mask[100, 70] and not user.mask[100, 190]


def test_fill_waits_for_a_click_that_is_not_answered_yet(newcomer):
    user = newcomer.open_pixels(discs()[0])
    user.press("S")
    user.drag((70, 100))
    user.window.commands["fill"].trigger()
    user.wait()
    assert user.document.pixels[80:120, 50:90].max() < 50


def test_without_the_model_it_is_offered_and_nothing_is_fetched_unasked(newcomer, hub):
    user = newcomer.open_pixels(discs()[0])
    user.press("S")
    user.drag((70, 100))
    user.wait()
    user.click("Get the Model…", user.editor.banner)
    dialog = user.window.findChild(ModelsDialog)
    assert any("156 MB · Apache-2.0" in each.text() for each in dialog.findChildren(QLabel))
    assert dialog.isVisible() and not hub.requests
    dialog.close()


def test_the_offer_goes_once_a_model_is_installed(newcomer, hub, request):
    def offers():
        buttons = user.window.findChildren(QPushButton)
        return sum(each.text() == "Get the Model…" and each.isVisible() for each in buttons)

    user = newcomer.open_pixels(discs()[0])
    user.press("S")
    user.drag((70, 100))
    user.wait()
    wait_for(lambda: offers() == 2)
    user.press("B")  # So that no study begins.
    request.getfixturevalue("sam2")
    user.editor.context.services.installer.changed.emit()
    assert offers() == 0
    user.press("S")
    assert offers() == 0


def test_with_the_model_one_click_and_fill_remove_a_thing(newcomer, dinov2):
    pixels, cat = cat_on_grass()
    user = newcomer.open_pixels(pixels)
    user.press("S")
    user.drag((330, 260))
    user.wait()
    user.fill()
    red, green, _ = user.document.pixels[cat].astype(int).T
    assert np.mean(red > green) < 0.001
