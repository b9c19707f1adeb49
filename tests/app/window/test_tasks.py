"""The three tasks, their tools, the fields and the list of edits."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QMenu, QToolButton

from app.cli import main
from inpaint_core import load_photo
from inpaint_core.project.reader import load_project
from tests.app.user import LEFT, pause, wait_for
from tests.scenes import photo

ORIGINAL = photo(200, 260)


def in_plain_view(user, widget):
    corner = widget.mapTo(user.window, widget.rect().topLeft())
    return widget.visibleRegion().boundingRect() == widget.rect() and user.window.rect().contains(
        QRect(corner, widget.size())
    )


def test_another_tasks_key_switches_task_and_the_mask_stays(user):
    user.drag((50, 50))
    for key, task in (
        ("L", "remove"),
        ("B", "remove"),
        ("J", "restore"),
        ("Ctrl+M", "compare"),
        ("S", "remove"),
        ("H", "remove"),
        ("Z", "restore"),
    ):
        user.press(key)
        assert user.window.session.task == task and user.window.commands[task].isChecked() and user.mask[50, 50]


@pytest.mark.parametrize(("task", "count"), [("Restore", 6), ("Remove", 10)])
def test_every_tool_is_named_and_the_fill_is_in_view_on_a_small_screen(user, task, count):
    user.window.resize(1280, 690)
    user.drag((50, 50))
    user.fill()
    user.press("Ctrl+T", "Ctrl+K")
    for name in ("Tone", "Parameters", task):
        user.click(name)
    pause(20)
    tools = [each for each in user.window.findChildren(QToolButton, "tool") if each.isVisible()]
    assert len(tools) == count and user.window.height() == 690
    assert all(each.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon for each in tools)
    assert all(each.width() >= each.sizeHint().width() for each in tools)
    heart = user.editor.method.methods, user.editor.progress.fill_button, user.editor.watch
    assert all(in_plain_view(user, each) for each in (*tools, *heart))


def test_heal_and_the_clone_brush_work_in_remove(user):
    user.press("F3", "H")
    user.drag((50, 50))
    user.wait()
    user.press("K")
    user.drag((60, 150))
    user.drag((160, 150))
    assert user.window.session.task == "remove" and not user.mask.any()
    assert [edit.kind for edit in user.document.edits] == ["fill", "clone"]


@pytest.mark.parametrize("keys", ["U", "UE"])
def test_changing_a_fills_mask_offers_fill_whatever_tool_came_before(user, keys):
    user.drag((50, 50))
    user.fill()
    user.press(*keys, "Ctrl+E")
    assert user.editor.progress.fill_button.text() == "Fill"
    user.fill()
    assert [edit.kind for edit in user.document.edits] == ["fill"] and not user.mask.any()


def test_an_edit_can_be_renamed(user):
    user.drag((50, 50))
    user.fill()
    user.activate()
    user.window.commands["rename_edit"].trigger()
    QTest.keyClicks(QApplication.focusWidget(), "Uncle Bob")
    user.press("Return")
    wait_for(lambda: user.document.edits[0].name == "Uncle Bob")
    assert user.editor.edits.model.index(0).data() == "Uncle Bob\ntop left" and not user.editor.filler.job
    user.press("Ctrl+Z")
    assert user.editor.edits.model.index(0).data() == "Fill\ntop left" and len(user.document.edits[0].attempts) == 1


@pytest.mark.parametrize(("tool", "name"), [("B", "Size"), ("W", "Tolerance"), ("B", "Patch size")])
def test_enter_in_a_field_only_ends_the_typing_and_letters_stay_shortcuts(user, tool, name):
    user.choose_method("exemplar")
    user.click("Parameters")
    user.drag((50, 50))
    user.press(tool)
    field = next(each for each in user.window.findChildren(QAbstractSpinBox) if each.accessibleName() == name)
    for value, key in ((11, "Return"), (13, "L")):
        field.setFocus()
        field.selectAll()
        user.press(*str(value), key)
        assert field.value() == value and user.canvas.hasFocus()
    assert not user.editor.filler.job and not user.document.edits and user.window.preferences.tool.value == "lasso"


def test_closing_a_pasted_photo_offers_to_save_a_project(user):
    user.press("Ctrl+C", "Ctrl+V")
    QApplication.clipboard().clear()
    user.drag((50, 50))
    user.fill()
    user.answers, user.files = ["Save Project"], [user.folder / "work.lacuna"]
    user.press("Ctrl+W")
    assert (
        not user.window.session
        and user.suggestion.endswith("Pasted photo.lacuna")
        and not list(user.folder.glob("data/unfiled/*"))
    )
    assert len(load_project(user.folder / "work.lacuna").edits) == 1


def test_the_mask_shows_on_a_photo_of_its_usual_colour_and_its_colour_can_be_chosen(newcomer):
    user = newcomer.open_pixels(np.full((100, 100, 3), (255, 48, 96), np.uint8))
    user.drag((50, 50))
    assert np.abs(user.colour_at((50, 50)) - (255, 48, 96)).max() > 60
    menu = next(each for each in user.window.findChildren(QMenu) if each.title() == "Mask C&olour")
    next(each for each in menu.actions() if each.text() == "Black").trigger()
    assert np.abs(user.colour_at((50, 50)) - (127, 24, 48)).max() <= 2


def test_a_run_of_heals_is_one_row_that_opens_and_shows_where_each_lies(user):
    user.drag((230, 30))
    user.fill()
    user.press("H")
    for spot in ((30, 170), (130, 100), (40, 30)):
        user.drag(spot)
    user.wait()
    view, model = user.editor.edits.view, user.editor.edits.model
    run = model.index(1)
    assert [model.index(row).data() for row in range(model.rowCount())] == ["Fill\ntop right", "3 heals\nleft"]
    strokes = [model.index(row, 0, run) for row in range(model.rowCount(run))]
    assert [each.data() for each in strokes] == ["Heal\nbottom left", "Heal\nmiddle", "Heal\ntop left"]
    assert len({bytes(each.data(Qt.ItemDataRole.DecorationRole).toImage().bits()) for each in strokes}) == 3
    view.expand(run)
    plain = [user.colour_at(spot) for spot in ((30, 170), (130, 100))]
    QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(strokes[1]).center())
    assert [(user.colour_at(spot) != was).any() for spot, was in zip(((30, 170), (130, 100)), plain, strict=True)] == [
        False,
        True,
    ]
    user.press("Del")
    assert len(user.document.edits) == 3
    assert_array_equal(user.document.pixels[80:120], ORIGINAL[80:120])
    view.setCurrentIndex(model.index(1))
    user.press("Ctrl+Shift+H")
    assert_array_equal(user.document.pixels[:, :200], ORIGINAL[:, :200])
    assert user.document.edits[0].visible


def test_render_writes_what_save_does(user):
    user.drag((50, 50))
    user.fill()
    user.press("Ctrl+R")
    user.slide(user.editor.restore.tone.sliders["brightness"], 30)
    user.click("Crop")
    user.slide(user.field("Straighten"), 25)
    saved, project = user.save_as("saved.png"), user.save_as("work.lacuna")
    assert main(["render", str(project), "-o", str(user.folder / "rendered.png")]) == 0
    assert saved.read_bytes() == (user.folder / "rendered.png").read_bytes()
    assert 260 > len(load_photo(saved).pixels) > 200


def test_saving_a_jpeg_offers_its_quality(user):
    sizes = []
    for choice in (1, 4):
        user.forms = [lambda form, choice=choice: user.field("JPEG quality", form).setCurrentIndex(choice)]
        sizes.append(user.save_as(f"{choice}.jpg").stat().st_size)
    assert sizes[0] > 3 * sizes[1]
