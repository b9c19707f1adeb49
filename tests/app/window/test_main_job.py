"""Open, paint, watch, fill, save."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QDoubleSpinBox

from app.samples import SAMPLES
from app.window import demonstration
from inpaint_core import Photo, inpaint, load_photo, save_photo
from inpaint_core.base.arrays import convert
from inpaint_core.files.colour import for_display
from inpaint_core.files.masks import save_mask
from inpaint_core.files.photo import Metadata
from inpaint_core.files.profiles import profile_for_codes
from tests.app.user import LEFT, PLAIN, pause, wait_for
from tests.scenes import box_mask, photo

ORIGINAL = photo(200, 260)


def test_the_whole_job(newcomer):
    user, scratched = newcomer, np.full((200, 260, 3), (40, 90, 160), np.uint8)
    scratched[98:102, 40:200] = 255
    save_photo(Photo(scratched), user.folder / "gran.png")
    user.open(user.folder / "gran.png")
    assert "gran.png" in user.window.windowTitle() and not user.window.isWindowModified()
    user.drag((35, 100), (120, 101), (205, 100))
    assert user.colour_at((100, 108))[0] > 120
    user.fill()
    assert user.window.isWindowModified()
    assert_array_equal(user.colour_at((100, 100)), (40, 90, 160))
    assert "Kriging" in user.editor.progress.status.text() or "PatchMatch" in user.editor.progress.status.text()
    assert (load_photo(user.save_as("out.png")).pixels == (40, 90, 160)).all()
    assert user.suggestion.endswith("gran-restored.png") and not user.window.isWindowModified()
    assert_array_equal(load_photo(user.folder / "gran.png").pixels, scratched)


@pytest.mark.parametrize(("dtype", "channels"), [(np.uint16, [1]), (np.float32, [0, 1, 2]), (np.uint8, [0, 1, 2, 0])])
def test_what_is_saved_is_the_engines_result_at_the_photos_depth(newcomer, dtype, channels):
    user, pixels = newcomer, convert(ORIGINAL[..., channels].squeeze(), dtype)
    save_photo(Photo(pixels), user.folder / "a.tif")
    user.open(user.folder / "a.tif")
    user.drag((50, 50), (90, 70))
    expected = inpaint(pixels, user.mask)
    user.fill()
    assert_array_equal(load_photo(user.save_as("b.tif")).pixels, expected, strict=True)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.task)
def test_a_sample_shows_its_task_in_one_click(newcomer, sample, monkeypatch):
    monkeypatch.setattr(demonstration, "LOOK_MS", 0)
    newcomer.click(sample.title)
    session = newcomer.window.session
    wait_for(lambda: session.comparison or session.document.edits)
    assert session.task == sample.task and not newcomer.mask.any()
    assert bool(newcomer.canvas.wipe) == (sample.task == "restore")
    assert newcomer.window.close_photos() and not newcomer.messages


def test_undo_and_redo_strokes_and_fills(user):
    user.drag((50, 50), (90, 70))
    mask = user.mask.copy()
    user.fill()
    filled = user.document.pixels.copy()
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels, ORIGINAL)
    assert_array_equal(user.mask, mask)
    user.press("Ctrl+Z")
    assert not user.mask.any() and not user.window.isWindowModified()
    user.press("Ctrl+Shift+Z", "Ctrl+Shift+Z")
    assert_array_equal(user.document.pixels, filled)


def test_the_same_mask_runs_again_with_another_method_and_parameter(user):
    user.drag((50, 50), (90, 70))
    mask = user.mask.copy()
    user.fill()
    user.choose_method("exemplar")
    user.click("Parameters")
    next(box for box in user.editor.method.findChildren(QDoubleSpinBox) if box.isVisible()).setValue(5)
    user.press("Return")
    user.wait()
    assert_array_equal(user.document.pixels, inpaint(ORIGINAL, mask, "exemplar", patch_size=5))
    user.click("Reset")
    assert user.editor.method.recipe().parameters == {}


@pytest.fixture
def paused(user):
    user.choose_method("exemplar")
    user.drag((50, 50), (90, 70))
    user.window.pace.set_rate(0)
    user.click("Fill")
    wait_for(lambda: user.editor.progress.status.text() == "Patch 1")
    return user


def test_a_fill_advances_one_patch_at_a_time_on_the_canvas(paused):
    pause(80)
    assert paused.editor.progress.status.text() == "Patch 1"
    paused.press("N")
    wait_for(lambda: paused.editor.progress.status.text() == "Patch 2")
    step, with_overlays = paused.canvas.preview.step, paused.canvas.grab().toImage()
    paused.press("V")
    assert paused.canvas.grab().toImage() != with_overlays
    x, y, width, height = step.box
    assert_array_equal(paused.colour_at((x + width // 2, y + height // 2)), step.pixels[height // 2, width // 2])
    assert_array_equal(paused.document.pixels, ORIGINAL)


@pytest.mark.parametrize("key", ["Esc", "Ctrl+Z"])
def test_cancel_leaves_the_photo_and_the_mask(paused, key):
    mask = paused.mask.copy()
    paused.press(key)
    pause(50)
    assert not paused.editor.filler.job and not paused.document.edits
    assert_array_equal(paused.mask, mask)
    assert_array_equal(paused.document.pixels, ORIGINAL)


def test_another_photo_can_be_opened_during_a_fill(paused):
    save_photo(Photo(photo(50, 60)), paused.folder / "other.png")
    paused.open(paused.folder / "other.png")
    pause(50)
    assert_array_equal(paused.document.pixels, photo(50, 60))


def test_an_empty_mask_and_a_full_one_get_a_message(user):
    for keys, cause in ((["Return"], "empty"), (["Ctrl+I", "Return"], "full")):
        user.press(*keys)
        user.wait()
        assert user.editor.banner.isVisible() and cause in user.editor.banner._text.text()
    assert user.mask.all()


def test_a_file_that_cannot_be_read_leaves_the_work(user):
    user.drag((50, 50))
    (user.folder / "bad & worse.png").write_text("words")
    user.open(user.folder / "bad & worse.png")
    assert len(user.messages) == 1 and "bad & worse.png: it is not an image" in user.messages[0]
    assert user.mask[50, 50]


def test_what_can_be_read_of_a_cut_off_jpeg_is_offered(newcomer):
    save_photo(Photo(ORIGINAL), path := newcomer.folder / "a.jpg")
    path.write_bytes(path.read_bytes()[:9000])
    newcomer.answers = ["Open What Is There"]
    newcomer.open(path)
    assert_allclose(newcomer.document.pixels[:8], ORIGINAL[:8], atol=20)


def test_the_original_is_not_replaced_without_asking(user):
    user.drag((50, 50))
    user.fill()
    user.save_as("gran.png")
    assert "is the original" in user.messages[0]
    assert_array_equal(load_photo(user.folder / "gran.png").pixels, ORIGINAL)
    assert_array_equal(load_photo(user.save_as("gran.png", "Replace")).pixels, user.document.pixels)


def test_a_loss_is_named_before_saving(newcomer):
    save_photo(Photo(convert(ORIGINAL, np.uint16)), newcomer.folder / "a.png")
    newcomer.open(newcomer.folder / "a.png")
    assert not newcomer.save_as("b.jpg").exists() and "16-bit" in newcomer.messages[0]
    assert newcomer.save_as("b.jpg", "Save Anyway").exists()


def test_closing_asks_about_unsaved_work_and_stays_if_the_save_fails(user):
    user.press("Ctrl+R")
    assert not user.window.close()
    user.answers, user.files = ["Save"], [user.folder / "nowhere" / "a.lacuna"]
    assert not user.window.close()
    assert "folder does not exist" in user.messages[-1] and user.document.frame.turns == 1


def test_unfilled_marks_outlive_the_saving_of_a_photo(user):
    user.drag((50, 50))
    user.save_as("out.png")
    assert "not filled yet" in user.editor.banner._text.text()
    user.press("Ctrl+W")
    user.open(user.folder / "gran.png")
    assert user.mask[50, 50] and not user.messages


def test_the_canvas_shows_colours_through_the_profile(newcomer):
    pixels, profile = np.full((40, 40, 3), (200, 80, 60), np.uint8), profile_for_codes(12, 13)
    save_photo(Photo(pixels, Metadata(profile)), newcomer.folder / "wide.png")
    newcomer.open(newcomer.folder / "wide.png")
    assert_array_equal(newcomer.colour_at((20, 20)), for_display(pixels, profile)[0, 0, :3])


def test_a_dropped_file_opens_and_is_listed_as_recent(user):
    user.press("Ctrl+W")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(user.folder / "gran.png"))])
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.MoveAction, data, LEFT, PLAIN))
    wait_for(lambda: user.window.session)
    assert user.window.preferences.recent.value == [str(user.folder / "gran.png")]


def test_the_result_can_be_copied_and_pasted(user):
    user.drag((50, 50))
    user.fill()
    result, user.answers = user.document.pixels.copy(), ["Not Now"]
    user.press("Ctrl+C", "Ctrl+V")
    assert_array_equal(user.document.photo.pixels, result)
    QApplication.clipboard().clear()


def test_a_mask_is_imported_inverted_and_exported(user):
    save_mask(~(mask := box_mask(ORIGINAL.shape, 5, 6, 20, 30)), user.folder / "mask.png")
    user.files = [user.folder / "mask.png", user.folder / "again.png"]
    user.window.commands["import_mask"].trigger()
    user.click("Invert")
    user.window.commands["export_mask"].trigger()
    assert_array_equal(load_photo(user.folder / "again.png").pixels > 0, mask)
