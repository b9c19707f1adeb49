"""The window's rules for a small screen, on Compare at its fullest and on the windows that it opens."""

import copy

import pytest
from PySide6.QtWidgets import QApplication

from app.window.manual import Manual
from tests.app.compare.test_compare_page import pick
from tests.app.compare.test_folder import click_row, opened, tick_only
from tests.app.user import wait_for
from tests.app.window.test_layout import SIZE, is_cut_off, name, out_of_tabs_reach, overlaps, shown, too_pale
from tests.datasets import write_dataset


@pytest.fixture(params=[1, 1.4])
def text_size(request, qapp):
    usual, larger = QApplication.font(), QApplication.font()
    larger.setPointSizeF(request.param * usual.pointSizeF())
    QApplication.setFont(larger)
    yield
    QApplication.setFont(usual)


def faults(user, window):
    visitor = copy.copy(user)
    visitor.window = window
    if window is not user.window:
        window.session = None
    window.resize(*SIZE)
    widgets = shown(visitor)
    cut_off = [name(each) for each in widgets if is_cut_off(each)]
    too_large = [window.size()] if window.size().toTuple() != SIZE else []
    unreached = set(out_of_tabs_reach(visitor)) - {"QHeaderView in Table"}  # Space in the table does its job.
    return [*too_large, *cut_off, *overlaps(widgets), *too_pale(visitor), *unreached]


def test_compare_with_its_scores_over_a_filmstrip(text_size, newcomer):
    user = newcomer
    write_dataset(user.folder / "set")
    user.window.open_path(user.folder / "set/truth")
    user.press("Ctrl+M")
    page = user.window.session.comparison
    pick(page.controls.add, "Telea")
    user.wait()
    user.click("Scores")
    user.click("Errors")
    assert faults(user, user.window) == []
    assert not page.grid.verticalScrollBar().isVisible() and not page.results.table.horizontalScrollBar().isVisible()
    user.click("Wipe or Flip")
    assert faults(user, user.window) == []


def test_each_page_of_a_folders_comparison_and_the_manual(text_size, newcomer):
    user = newcomer
    window = opened(user)
    tick_only(window, "Telea (OpenCV)")
    assert faults(user, window) == []
    user.click("Compare", window)
    wait_for(lambda: not window.report.job.running)
    assert faults(user, window) == []
    click_row(window.report.rows, 0)
    wait_for(lambda: not window.board.grid.busy)
    assert faults(user, window) == []
    user.window.commands["manual"].trigger()
    manual = user.window.findChild(Manual)
    assert manual.page.name == "compare" and manual.page.verticalScrollBar().value() > 0
    manual.search.setFocus()  # From the page, Tab goes through all of its links first.
    assert faults(user, manual) == []
