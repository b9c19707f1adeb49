import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.compare.folder.window import FolderWindow
from app.jobs.worker import Worker
from inpaint_core import inpaint
from tests.app.compare.test_compare_page import pick
from tests.app.user import LEFT, pause, wait_for
from tests.datasets import CLEAN, MASKS, darker, read_rows, write_dataset
from tests.scenes import psnr

GATED = """
    import threading

    gate = threading.Semaphore(1)

    def fill(image, mask):
        while not gate.acquire(timeout=0.01):
            pass
        return image
"""


def press(window, keys):
    wait_for(lambda: window.activateWindow() or QApplication.activeWindow() is window)
    QTest.keySequence(QApplication.focusWidget(), QKeySequence(keys))


def tick_only(window, *titles):
    methods = window.setup.methods
    for item in map(methods.item, range(methods.count())):
        if (item.checkState() == Qt.CheckState.Checked) != (item.text() in titles):
            QTest.mouseClick(methods.viewport(), LEFT, pos=methods.visualItemRect(item).center())


def opened(user):
    """The form, after the data set's folder has been chosen."""
    write_dataset(user.folder / "set")
    user.window.commands["compare_folder"].trigger()
    window = user.window.findChild(FolderWindow)
    user.files = [user.folder / "set"]
    user.click("Choose Photos", window)
    return window


def column(table, index):
    return [table.model().index(row, index).data() for row in range(table.model().rowCount())]


def click_row(table, row):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 1)).center())


def test_a_folder_with_masks_from_the_welcome_page_to_a_table_and_a_photos_panes(newcomer):
    user = newcomer
    window = opened(user)
    (user.folder / "set/images/0.png").write_bytes(b"not a picture")
    tick_only(window, "Telea (OpenCV)")
    user.files = [user.folder / "set/theirs"]
    user.click("Add Another Program's Results…", window)
    wait_for(lambda: "4 photos, 3 with a mask (not 0.png), 3 with a truth" in window.setup.status.text())
    press(window, "Return")
    report = window.report
    wait_for(lambda: not report.job.running)
    assert report.status.text() == "Done: 4 of 4 photos, 1 with failures."
    assert column(report.rows, 1) == ["Telea (OpenCV)", "theirs"] * 4 and "Cannot open" in column(report.rows, 2)[0]
    fills = {name: inpaint(CLEAN[name], mask, "telea") for name, mask in MASKS.items()}
    expected = [psnr(fills[name][mask], CLEAN[name][mask]) for name, mask in MASKS.items()]
    assert column(report.summary, 2)[0].strip() == f"{np.mean(expected):.2f} ± {np.std(expected, ddof=1):.2f}"

    user.files = [user.folder / "rows.csv", user.folder / "summary.tex"]
    pick(report.export, "All Rows")
    pick(report.export, "Summary as LaTeX")
    assert [float(row["psnr_mask"]) for row in read_rows(user.folder / "rows.csv")[2::2]] == pytest.approx(expected)
    assert "theirs & 3 of 4 &" in (user.folder / "summary.tex").read_text()

    press(window, "Space")
    assert [report.rows.columnSpan(row, 2) > 1 for row in range(8)] == [False] * 6 + [True] * 2
    click_row(report.rows, 2)
    for name in "bc":
        grid = window.board.grid
        wait_for(lambda grid=grid: not grid.busy)
        y, x = np.argwhere(MASKS[name])[210]
        shown = [user.colour_at((x, y), pane.view) for pane in (grid.truth, *grid.panes)]
        assert_array_equal(shown, [picture[y, x] for picture in (CLEAN[name], fills[name], darker(CLEAN[name]))])
        assert not grid.panes[0].contender.usable
        press(window, "PgDown" if name == "b" else "Esc")
    assert report.isVisible() and not user.messages


def test_cancel_keeps_the_finished_rows_and_continue_does_the_rest(plugins, newcomer):
    plugins(GATED, gated="fill")
    window = opened(newcomer)
    tick_only(window, "gated")
    newcomer.click("Compare", window)
    report = window.report
    wait_for(lambda: report.status.text() == "Photo 2 of 3: b.png · gated" and report.job.records)
    assert report.bar.value() == 333
    newcomer.click("Cancel", window)
    wait_for(lambda: not Worker.running)
    assert column(report.rows, 0) == ["a.png"] and report.status.text().startswith("Cancelled: 1 of 3")
    sys.modules["student"].gate.release(9)
    newcomer.click("Continue", window)
    wait_for(lambda: not report.job.running)
    assert column(report.rows, 0) == ["a.png", "b.png", "c.png"]


def test_compare_hands_on_its_folder_and_methods_and_clean_photos_get_practice_damage(newcomer):
    (newcomer.folder / "clean").mkdir()
    user = newcomer.open_pixels(CLEAN["a"], "clean/a.png")
    user.click("Compare")
    page = user.window.session.comparison
    user.forms = [lambda form: user.field("Values", form).setText("2, 5")]
    pick(page.controls.sweep, "Telea", "Radius")
    user.wait()
    user.click("Whole Folder")
    window = user.window.findChild(FolderWindow)
    press(window, "Return")
    wait_for(lambda: not window.report.job.running)
    assert column(window.report.rows, 1) == ["Telea (OpenCV), radius 2", "Telea (OpenCV), radius 5"]
    assert all(15 < trial.scores.psnr_mask < 50 for trial in window.report.job.records[0].trials)


def test_a_form_that_lacks_something_says_what(newcomer):
    window = opened(newcomer)
    tick_only(window)
    newcomer.click("Compare", window)
    window.setup.masks.text.setText(str(newcomer.folder / "nowhere"))
    newcomer.click("Compare", window)
    pause(1)
    assert "at least one" in newcomer.messages[0] and "nowhere: it does not exist" in newcomer.messages[1]
    assert not window.report
