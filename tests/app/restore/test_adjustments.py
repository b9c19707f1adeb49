import cv2
import numpy as np
import skimage.data
from numpy.testing import assert_allclose, assert_array_equal
from PySide6.QtWidgets import QAbstractButton, QSlider

from app.restore.detail_panel import DetailPanel
from app.restore.pattern_panel import PatternPanel
from inpaint_core import Photo, load_photo, remove_pattern
from inpaint_core.project.file import save_project
from inpaint_core.project.project import Project
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.pattern import find_pattern
from inpaint_core.retouch.sharpen import Sharpen
from tests.app.user import wait_for
from tests.scenes import noise, photo


def saved(user):
    return load_photo(user.save_as("out.png", "Replace")).pixels


def slider(panel, name):
    return next(each for each in panel.findChildren(QSlider) if each.accessibleName() == name)


def shows(user, pixels, point):
    return wait_for(lambda: abs(user.colour_at(point) - pixels[point[::-1]]).max() <= 1)


def chosen(user):
    buttons = user.editor.restore.tone.palettes.findChildren(QAbstractButton)
    return [each.accessibleName() for each in buttons if each.isChecked()]


def test_the_switch_is_always_there_and_shows_the_guess(newcomer):
    grey = cv2.cvtColor(photo(200, 260), cv2.COLOR_RGB2GRAY)[..., None] / 255
    user = newcomer.open_pixels(np.uint8((1 - grey) * (95, 70, 45) + grey * (225, 205, 170)))
    assert user.editor.restore.tone.palettes.isVisible() and chosen(user) == ["Colour"]
    user.press("Ctrl+T")
    assert chosen(user) == ["Sepia"]
    user.click("Black and White")
    assert chosen(user) == ["Black and White"]
    user.press("Ctrl+Z")
    assert chosen(user) == ["Sepia"]


def test_any_photo_can_be_made_sepia_and_its_saturation_set(user):
    user.click("Sepia")
    warmth = saved(user) @ np.array([1, 0, -1])
    assert warmth.min() >= 0 and warmth.mean() > 20
    user.slide(user.editor.restore.tone.sliders["saturation"], -50)
    assert_allclose(saved(user) @ np.array([1, 0, -1]), warmth / 2, atol=1)


def test_grain_and_sharpness_show_as_they_are_saved_and_a_drag_is_one_step(newcomer):
    pixels = np.uint8(photo(60, 80) * 0.8 + noise((60, 80, 1)) / 10)
    user = newcomer.open_pixels(pixels)
    user.click("Detail")
    panel = user.window.findChild(DetailPanel)
    user.slide(slider(panel, "Reduce Grain"), 20, 80)
    user.slide(slider(panel, "Sharpen"), 90, 40)
    expected = Sharpen(0.4).apply(Grain(0.8).apply(pixels))
    assert_array_equal(saved(user), expected)
    y, x = np.unravel_index(abs(expected - pixels.astype(int)).max(axis=2).argmax(), (60, 80))
    assert shows(user, expected, (int(x), int(y)))
    user.press("Ctrl+Z")
    assert_array_equal(saved(user), Grain(0.8).apply(pixels))
    assert slider(panel, "Sharpen").value() == 0


def test_a_project_opens_with_its_pattern_off_and_the_slider_brings_it_back(newcomer):
    y, x = np.indices((128, 128))
    dimples = 12 * (np.cos(x * 1.2) + np.cos(y * 1.2))[..., None]
    scan = np.uint8(cv2.resize(skimage.data.astronaut()[60:124, 190:254], (128, 128)) * 0.7 + 35 + dimples)
    save_project(Project(Photo(scan), "a.png").adjusted(find_pattern(scan)), newcomer.folder / "a.lacuna")
    user = newcomer
    user.open(user.folder / "a.lacuna")
    assert shows(user, remove_pattern(scan), (63, 63))
    user.click("Pattern")
    user.slide(slider(user.window.findChild(PatternPanel), "Strength"), 0, 40)
    assert shows(user, remove_pattern(scan, 0.4), (63, 63))
    assert_array_equal(saved(user), remove_pattern(scan, 0.4))
