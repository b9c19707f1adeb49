import csv
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDoubleSpinBox, QLabel, QMenu, QProgressDialog, QPushButton

from app.compare import exporting
from app.jobs.worker import Worker
from inpaint_core import METHODS, Photo, inpaint, load_photo, save_photo
from inpaint_core.base.box import Box
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.project.recipe import Recipe
from tests.app.user import LEFT, NO_BUTTON, pause, wait_for
from tests.scenes import photo, psnr

ORIGINAL = photo(200, 260)


@pytest.fixture
def page(user):
    user.drag((60, 60), (90, 70))
    user.click("Compare")
    user.wait()
    return user.window.session.comparison


def pick(menu, *path):
    menu.aboutToShow.emit()
    for text in path:
        action = next(each for each in menu.actions() if each.text().startswith(text))
        menu = next((each for each in menu.findChildren(QMenu) if each.menuAction() is action), None)
    action.trigger()


def result_of(pane):
    return pane.contender.trial.result.read(Box.of(ORIGINAL))


def test_all_twelve_show_the_engines_results_and_no_score(user, page):
    pick(page.controls.add, "All Methods")
    user.wait()
    assert {trial.recipe.method for trial in page.grid.trials} == set(METHODS)
    page.shared.viewport.zoom_at(page.shared.viewport.centre, 4)
    for pane in page.grid.panes:
        expected = inpaint(ORIGINAL, user.mask, pane.contender.trial.recipe.method)
        assert_array_equal(result_of(pane), expected)
        assert_array_equal(user.colour_at((75, 65), pane.view), expected[65, 75])
        assert "PSNR" not in pane.figures.text()
    assert not page.results.isVisible()


def test_use_this_one_is_one_undo_step(user, page):
    mask, expected = user.mask.copy(), result_of(page.grid.panes[1])
    user.click("Use This One", page.grid.panes[1])
    assert_array_equal(user.document.pixels, expected)
    user.press("Ctrl+Z")
    assert_array_equal(user.document.pixels, ORIGINAL)
    assert_array_equal(user.mask, mask)


def test_a_parameter_reruns_its_pane_alone(user, page):
    before, pane = page.grid.trials, page.grid.panes[1]
    user.click("Parameters", pane)
    pane.form.findChild(QDoubleSpinBox).setValue(5)
    wait_for(lambda: pane.contender.trial.recipe.parameters and pane.contender.attempt)
    pane.form.window().close()
    assert [old is new for old, new in zip(before, page.grid.trials, strict=True)] == [True, False, True, True, True]
    assert_array_equal(result_of(pane), inpaint(ORIGINAL, user.mask, "exemplar", patch_size=5))


def test_a_sweep_fills_the_panes_with_one_method(user, page):
    pick(page.controls.sweep, "Exemplar", "Patch size")
    user.wait()
    assert len({trial.recipe.parameters["patch_size"] for trial in page.grid.trials if trial.result}) == 5


def test_one_pane_fails_or_is_cancelled_and_the_others_go_on(user, page):
    page.grid.remove(page.grid.panes)
    page.pace.set_rate(0)
    page.grid.add([Recipe("exemplar"), Recipe("nonlocal"), Recipe("pyramid", {"levels": 99})])
    wait_for(lambda: not page.grid.waiting)
    first, second, failing = page.grid.panes
    wait_for(lambda: all("Patch 1" in pane.figures.text() for pane in (first, second)))
    user.press("N")
    wait_for(lambda: all("Patch 2" in pane.figures.text() for pane in (first, second)))
    user.click("Cancel This One", first)
    page.pace.set_rate(None)
    user.wait()
    assert first.figures.text() == "Cancelled." and "levels must be" in failing.figures.text()
    assert_array_equal(result_of(second), inpaint(ORIGINAL, user.mask, "nonlocal"))


def test_the_panes_share_pan_and_pointer(user, page):
    first, second = (pane.view for pane in page.grid.panes[:2])
    pause(10)
    before = user.place((70, 70), second)
    user.drag((70, 70), (80, 70), view=first)
    assert (user.place((60, 70), second) - before).manhattanLength() < 2
    plain = second.grab().toImage()
    user.send("Move", user.place((75, 60), first), NO_BUTTON, view=first)
    assert second.grab().toImage() != plain


def test_two_pictures_flip_in_place(user, page):
    user.click("Wipe or Flip")
    for expected in (ORIGINAL, result_of(page.grid.panes[0])):
        user.press("F")
        assert_array_equal(user.colour_at((75, 65), page.duel.view), expected[65, 75])


def test_a_truth_gives_scores_a_sorted_table_a_heat_map_and_exports(user, page):
    user.files = [user.folder / name for name in ("gran.png", "table.csv", "sheet.png")]
    pick(page.controls.truth, "Load a Clean Version")
    user.wait()
    pane, table = page.grid.panes[0], page.results.table
    expected = psnr(result_of(pane)[user.mask], ORIGINAL[user.mask])
    assert f"{expected:.2f} dB" in pane.figures.text()
    user.click("Scores")
    table.sortByColumn(2, Qt.SortOrder.AscendingOrder)
    errors = [float(table.model().index(row, 2).data()) for row in range(5)]
    assert errors == sorted(errors)
    plain = user.colour_at((75, 65), pane.view)
    user.click("Errors")
    assert (user.colour_at((75, 65), pane.view) != plain).any()
    pick(page.controls.export, "Table")
    pick(page.controls.export, "Contact Sheet")
    first, *_ = csv.DictReader((user.folder / "table.csv").read_text().splitlines())
    assert (
        float(first["psnr_mask"]) == pytest.approx(expected) and load_photo(user.folder / "sheet.png").pixels.std() > 9
    )


def test_a_truth_of_another_size_gets_a_message(user, page):
    save_photo(Photo(photo(30, 40)), user.folder / "small.png")
    user.files = [user.folder / "small.png"]
    pick(page.controls.truth, "Load a Clean Version")
    assert "40 x 30" in user.messages[0] and all(trial.result for trial in page.grid.trials)


@pytest.mark.parametrize("damage", ["Dust", "The Painted Mask"])
def test_a_fill_of_practice_damage_cannot_be_used(user, page, damage):
    pick(page.controls.truth, damage)
    user.wait()
    with pytest.raises(AssertionError, match="no button"):
        user.click("Use This One")
    page.grid.panes[0].use.trigger()
    assert not user.document.edits


def test_damage_on_purpose_leaves_the_document_alone(user, page):
    mask = user.mask.copy()
    pick(page.controls.truth, "Dust")
    user.wait()
    assert all(trial.scores for trial in page.grid.trials)
    user.press("Esc")
    assert not user.window.session.comparison
    assert_array_equal(user.mask, mask)
    assert_array_equal(user.document.pixels, ORIGINAL)


def test_pictures_take_most_of_a_small_window_and_a_double_click_enlarges_one(user, page):
    user.window.resize(1280, 720)
    pause(20)
    panes = [page.grid.original, *page.grid.panes]
    assert sum(pane.view.width() * pane.view.height() for pane in panes) > 0.65 * 1280 * 720
    assert [pane.title.text() for pane in panes[1:3]] == ["Automatic", "Exemplar (Criminisi)"]
    view = panes[2].view
    left, right = (user.place(point, view).x() for point in ((48, 60), (102, 70)))
    assert left > 0 and right < view.width() < 2 * (right - left)
    zoom = view.viewport.zoom
    QTest.mouseDClick(view, LEFT)
    pause(20)
    assert [pane for pane in panes if pane.isVisible()] == [panes[2]] and view.viewport.zoom > 2 * zoom
    user.press("Esc")
    pause(20)
    assert all(pane.isVisible() for pane in panes) and view.viewport.zoom == pytest.approx(zoom)


def test_a_sweeps_table_shows_the_swept_value(user, page):
    pick(page.controls.sweep, "Hadhoud", "Kernel")
    pick(page.controls.truth, "The Painted Mask")
    user.wait()
    user.click("Scores")
    pause(20)
    table = page.results.table
    names = sorted(table.model().index(row, 0).data() for row in range(table.model().rowCount()))
    assert names == ["Hadhoud single pass, kernel uniform", "Hadhoud single pass, kernel weighted"]
    assert table.isVisible() and table.columnWidth(0) > table.fontMetrics().horizontalAdvance(names[1])


def test_coming_back_finds_the_runs_until_the_mask_or_the_photo_changes(user, page):
    trials = page.grid.trials
    user.press("Esc")
    assert user.canvas.isVisible()
    user.press("Ctrl+R", "Ctrl+M")
    assert page.isVisible() and page.grid.trials == trials and page.shared.viewport.to_framed.isRotating()
    user.press("Esc")
    user.drag((150, 150))
    user.press("Ctrl+M")
    second = user.window.session.comparison
    assert second is not page
    user.press("Esc")
    marks = user.document.marks()
    user.fill()
    user.drag((60, 60), (90, 70))
    user.drag((150, 150))
    assert user.document.marks().same_as(marks)
    user.press("Ctrl+M")
    assert user.window.session.comparison is not second


def test_it_has_its_own_pace_and_runs_that_esc_interrupts_go_on_later(user, page):
    page.grid.remove_methods()
    page.pace.set_rate(0)
    page.grid.add([Recipe("exemplar")])
    wait_for(lambda: page.grid.panes and "Patch 1" in page.grid.panes[0].figures.text())
    user.press("P")
    assert page.pace.paused and not user.window.pace.watching
    user.press("Esc")
    wait_for(lambda: not Worker.running)
    page.pace.set_rate(None)
    user.window.pace.set_rate(0)
    user.press("Ctrl+M")
    user.wait()
    assert_array_equal(result_of(page.grid.panes[0]), inpaint(ORIGINAL, user.mask, "exemplar"))


def test_an_animation_is_exported(user, page):
    user.files = [user.folder / "fill.gif"]
    pick(page.controls.export, "Animation")
    with Image.open(user.folder / "fill.gif") as animation:
        assert animation.n_frames > 5


def test_a_slow_export_shows_its_progress_and_can_be_cancelled(user, page, monkeypatch):
    def endless(photo, marks, recipe, path, report):
        while True:
            report(0.4)
            time.sleep(0.005)

    def cancel_when_shown():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and dialog.value() == 40:
            QTest.mouseClick(dialog.findChild(QPushButton), LEFT)

    monkeypatch.setattr(exporting, "save_animation", endless)
    user.files = [user.folder / "fill.gif"]
    timer = QTimer(interval=10)
    timer.timeout.connect(cancel_when_shown)
    timer.start()
    pick(page.controls.export, "Animation")
    timer.stop()
    wait_for(lambda: not Worker.running)
    assert not user.messages


def test_a_sweep_takes_typed_values_and_names_a_wrong_one(user, page):
    def retype(form):
        assert any("not 8" in each.text() for each in form.findChildren(QLabel))
        user.field("Values", form).setText(user.field("Values", form).text().replace("8", "auto"))

    user.forms = [lambda form: user.field("Values", form).setText("13 5, 8"), retype]
    pick(page.controls.sweep, "Exemplar", "Patch size")
    user.wait()
    assert [trial.recipe.parameters["patch_size"] for trial in page.grid.trials if trial.result] == [13, 5, None]


def test_an_outside_result_is_scored_beside_the_truth_until_the_mask_changes(user, page):
    theirs, clean = ORIGINAL // 2, ORIGINAL // 4 * 3
    for name, pixels in {"theirs.png": theirs, "clean.png": clean, "small.png": photo(30, 40)}.items():
        save_photo(Photo(pixels), user.folder / name)
    user.files = [user.folder / name for name in ("theirs.png", "small.png", "clean.png")]
    assert not page.grid.truth.isVisible()
    pick(page.controls.add, "Another Program")
    pick(page.controls.add, "Another Program")
    pick(page.controls.truth, "Load a Clean Version")
    user.wait()
    outside, small = page.grid.panes[-2:]
    assert_array_equal(user.colour_at((75, 65), outside.view), theirs[65, 75])
    assert_array_equal(user.colour_at((75, 65), page.grid.truth.view), clean[65, 75])
    assert outside.contender.trial.scores.psnr == pytest.approx(psnr(theirs, clean))
    assert "small.png, 40 x 30" in small.figures.text()
    pick(page.controls.truth, "Dust")
    user.wait()
    assert outside.figures.text() == "It was made for another mask."


def test_the_mask_of_practice_damage_is_exported(user, page):
    user.files = [user.folder / "mask.png"]
    pick(page.controls.truth, "Dust")
    user.wait()
    pick(page.controls.export, "Mask")
    assert_array_equal(load_photo(user.folder / "mask.png").pixels > 0, damage_mask("dust", ORIGINAL.shape, 0))


def test_ones_own_method_fills_in_the_window_and_a_faulty_one_is_named(plugins, newcomer):
    plugins(
        "def fill(image, mask): return image * 0 + 7\ndef cut(image, mask): return image[1:]", flat="fill", cut="cut"
    )
    user = newcomer.open_pixels(ORIGINAL)
    user.drag((60, 60), (90, 70))
    mask = user.mask.copy()
    user.click("Compare")
    page = user.window.session.comparison
    pick(page.controls.add, "cut")
    user.wait()
    assert "The method cut returned the shape" in page.grid.panes[-1].figures.text()
    user.press("Esc")
    user.choose_method("flat")
    user.fill()
    assert_array_equal(user.document.pixels, np.where(mask[..., None], 7, ORIGINAL))


def test_enter_in_a_panes_parameters_runs_it_with_what_was_typed(user, page):
    pane = page.grid.panes[1]
    user.click("Parameters", pane)
    field = pane.form.focusWidget()
    field.selectAll()
    QTest.keyClicks(field, "7")
    QTest.keyClick(field, Qt.Key.Key_Return)
    assert not pane.form.isVisible() and pane.contender.trial.recipe.parameters == {"patch_size": 7}
