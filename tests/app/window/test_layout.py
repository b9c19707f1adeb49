"""Walking the widgets of every page: nothing is cut off, overlaps, is too pale or out of Tab's reach."""

from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QScrollArea,
    QScrollBar,
    QWidget,
)
from superqt import QElidingLabel

from app.canvas.pictures import from_image
from app.canvas.view import PictureView
from app.panels.banner import Banner
from app.restore.step_line import StepLine
from app.ui.dialogs import ask_form
from app.ui.switch import Switch
from app.ui.widgets import button
from inpaint_core import Photo, save_photo
from tests.app.user import pause, wait_for
from tests.scenes import cracked

CONTROLS = QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox, QAbstractItemView, PictureView
SIZE = 1280, 690  # What a title bar leaves of 720


def pages(user):
    """Leads the user through the window, and names each stop."""
    user.window.resize(*SIZE)
    yield "welcome"
    (folder := user.folder / "scans").mkdir()
    for name in ("a.png", "b.png"):
        save_photo(Photo(cracked()[1]), folder / name)
    user.window.open_path(folder)
    yield "a new photo"
    user.click("Restore This Photo")
    user.wait()
    user.drag((50, 50))
    user.fill()
    user.press("T")
    user.wait()
    user.click("Parameters")
    user.click("Play")
    user.editor.banner.say("A message that is long enough to need a second line. " * 3, [("Offer", print)])
    yield "restored"
    user.press("Esc", "Esc", "D")
    user.wait()
    user.press("Ctrl+K")
    for line in user.window.findChildren(StepLine):
        line.open()
    user.choose_method("nonlocal")
    yield "every step open"
    user.press("Esc", "Esc", "Ctrl+J")
    assert user.editor.checking.page
    yield "check"
    for key in "SWK":
        user.press("F3", key)
        yield f"remove, {key}"
    user.choose_method("auto")
    user.press("Ctrl+M")
    user.wait()
    yield "compare"


def shown(user, kinds=QWidget):
    pause(30)
    widgets = [each for each in user.window.findChildren(QWidget) if each.isVisible() and isinstance(each, kinds)]
    return [each for each in widgets if each.window() is user.window]


def name(widget):
    unnamed = f"{type(widget).__name__} in {type(widget.parentWidget()).__name__}"
    return widget.accessibleName() or getattr(widget, "text", str)() or unnamed


def is_cut_off(widget):
    parent = widget.parentWidget()
    scrolls = isinstance(parent.parentWidget(), QScrollArea) and parent.parentWidget().widget() is widget
    room = QRect(0, widget.y(), parent.width(), widget.height()) if scrolls else parent.rect()
    if not room.contains(widget.geometry()):
        return True
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) > widget.height() and widget.toolTip() != widget.text()
    if isinstance(widget, QLabel | QAbstractButton) and not isinstance(widget, QElidingLabel):
        needed = widget.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, widget.text())
        if widget.inherits("QToolButton"):
            needed = widget.sizeHint()
        return needed.width() > widget.width() or needed.height() > widget.height()
    return False


def overlaps(widgets):
    laid_out = [each for each in widgets if each.parentWidget().layout() and not isinstance(each, Banner)]
    return [
        (name(one), name(other))
        for one, other in combinations(laid_out, 2)
        if one.parentWidget() is other.parentWidget() and one.geometry().intersects(other.geometry())
    ]


def contrast(picture):
    """Between the commonest colour of a picture of text, and the colour furthest from it."""
    linear = np.where(picture <= 10, picture / 3294, ((picture / 255 + 0.055) / 1.055) ** 2.4)
    values, counts = np.unique(linear[..., :3] @ (0.2126, 0.7152, 0.0722) + 0.05, return_counts=True)
    ground = values[counts.argmax()]
    return max(values.max() / ground, ground / values.min())


def too_pale(user):
    texts = [each for each in shown(user, QLabel | QAbstractButton) if each.text().strip() and each.isEnabled()]
    screen = from_image(user.window.grab().toImage()).astype(float)
    for widget in texts:
        box = widget.visibleRegion().boundingRect()
        if box == widget.rect():
            box = box.translated(widget.mapTo(user.window, QPoint()))
            if contrast(screen[box.top() : box.bottom(), box.left() : box.right()]) < 4.5:
                yield name(widget)


def group_of(widget):
    """Tab reaches the chosen one of a group of choices, and the arrow keys the others."""
    if isinstance(widget, QAbstractButton):
        return widget.parentWidget() if widget.autoExclusive() else widget.group()
    return None


def out_of_tabs_reach(user):
    controls = [each for each in shown(user, CONTROLS) if each.isEnabled() and not isinstance(each, QScrollBar)]

    reached = set()
    user.activate()
    for _ in range(2 * len(controls)):
        QTest.keyClick(QApplication.focusWidget() or user.window, Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    groups = {group_of(each) for each in reached} - {None}
    if user.window.session:
        user.window.session.focus_picture()
    return [name(each) for each in controls if each not in reached and group_of(each) not in groups]


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_every_page_can_be_read_and_reached_on_a_small_screen(newcomer, theme):
    user, faults = newcomer, {}
    user.window.preferences.theme.set(theme)
    for page in pages(user):
        widgets = shown(user)
        found = {
            "too large": user.window.size().toTuple() != SIZE,
            "cut off": [name(each) for each in widgets if is_cut_off(each)],
            "overlap": overlaps(widgets),
            "too pale": list(too_pale(user)),
            "out of reach": out_of_tabs_reach(user) if theme == "Light" else [],
        }
        faults |= {(page, fault): where for fault, where in found.items() if where}
    assert not faults, faults


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_every_pair_of_the_palette_has_contrast(newcomer, theme):
    newcomer.window.preferences.theme.set(theme)
    role = QPalette.ColorRole
    pairs = [(text, ground) for text in (role.Text, role.PlaceholderText) for ground in (role.Window, role.Base)]
    pairs += [(role.ButtonText, role.Button), (role.HighlightedText, role.Highlight)]
    for text, ground in pairs:
        colours = [QApplication.palette().color(each).getRgb() for each in (ground, ground, text)]
        assert contrast(np.array(colours, float)) >= 4.5, (text, ground)


def test_text_follows_the_systems_size(newcomer):
    user, usual = newcomer, QApplication.font()
    larger = QApplication.font()
    larger.setPointSizeF(1.5 * usual.pointSizeF())
    save_photo(Photo(cracked()[1]), user.folder / "a.png")

    def heights():
        user.window.close()
        user.window.deleteLater()
        user.start()
        widgets = shown(user, QLabel | QAbstractButton)
        sizes = [each.fontMetrics().height() for each in widgets]
        user.open(user.folder / "a.png")
        widgets = shown(user, QLabel | QAbstractButton)
        assert [name(each) for each in widgets if is_cut_off(each)] == []
        return sizes[:6] + [each.fontMetrics().height() for each in widgets]

    before = heights()
    QApplication.setFont(larger)
    try:
        assert (np.divide(heights(), before) > 1.3).all()
    finally:
        QApplication.setFont(usual)


def test_nothing_that_can_be_pressed_moves_as_the_work_goes_on(user):
    def places():
        pause(10)
        editor = user.editor
        parts = [editor.progress.fill_button, editor.method.methods, editor.watch.slider, editor.canvas]
        parts += [editor.restore.top.button, editor.restore.findChild(Switch), user.field("Clone Brush")]
        boxes = [(*each.mapTo(user.window, QPoint()).toTuple(), *each.size().toTuple()) for each in parts]
        return [*boxes, user.place((9, 9))]

    start = places()
    steps = ["Return", lambda: user.drag((50, 50)), "Return", "T", "D", "Esc", "Ctrl+T", "Ctrl+Return", "J", "K"]
    for step in [*steps, lambda: user.click("Parameters"), lambda: user.click("Tone")]:
        user.press(step) if isinstance(step, str) else step()
        assert places() == start, step
        user.wait()
        assert places() == start, step


def test_a_tools_options_never_widen_the_window(user):
    width = user.window.width()
    user.editor.options.layout().addWidget(QLabel("Long. " * 100))
    pause(30)
    assert user.window.width() == width


def test_enter_presses_the_button_that_has_the_focus(user):
    user.drag((50, 50))
    user.activate()
    user.field("Parameters").setFocus()
    user.press("Return")
    assert user.window.preferences.parameters_open.value and not user.editor.filler.job and not user.document.edits
    user.canvas.setFocus()
    user.click("Parameters")
    user.press("Return")
    wait_for(lambda: user.document.edits)


def test_save_and_before_after_are_labelled_in_every_task(user):
    for key in ("F2", "F3"):
        user.press(key)
        for text in ("Save", "Before/After"):
            shown_button = user.field(text)
            assert (
                shown_button.isVisible()
                and shown_button.width() > shown_button.fontMetrics().horizontalAdvance(text) + 20
            )


def test_enter_in_a_form_goes_on_even_if_a_button_comes_first(user):
    chosen, results = [], []

    def press_enter(form):
        form.accepted.connect(lambda: results.append("accepted"))
        QTest.keyClick(form.focusWidget() or form, Qt.Key.Key_Return)
        results.append("pressed")

    user.forms = [press_enter]
    ask_form(user.window, "Save All", [("Folder", button("Choose…", lambda: chosen.append(True)))], "Save All")
    assert results[:2] == ["accepted", "pressed"] and not chosen
