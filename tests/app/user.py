"""Drives the real window with real events."""

import time

import numpy as np
import shiboken6
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QMessageBox, QWidget

from app.canvas.pictures import from_image
from app.restore.step_line import StepLine
from app.window.main_window import MainWindow
from inpaint_core import Photo, save_photo

LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
PLAIN, ALT, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE = 300  # seconds; a method may have to compile first


def pause(milliseconds):
    """Unlike QTest.qWait, this lets other Python threads run."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop, loop.quit)
    loop.exec()


def wait_for(condition):
    """The one way in which a test waits for something to happen. Returns the condition's value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        pause(2)
    return value


class User:
    is_alive = staticmethod(shiboken6.isValid)

    def __init__(self, folder, patch=setattr, size=(1200, 680)):
        self.folder, self._size = folder, size
        self.answers, self.files, self.messages = [], [], []
        patch(QFileDialog, "getOpenFileName", self._choose_file)
        patch(QFileDialog, "getSaveFileName", self._choose_file)
        patch(QFileDialog, "getExistingDirectory", lambda *arguments: self._choose_file(*arguments)[0])
        self.forms = []
        self._reader = QTimer(interval=10)
        self._reader.timeout.connect(self._answer)
        self._reader.start()
        self.start()

    def start(self):
        self.window = MainWindow()
        self.window.resize(*self._size)
        self.window.show()
        self.activate()

    def activate(self):
        """With no window manager, nothing gives the keyboard back after a message has closed."""

        def active():
            QApplication.processEvents()  # A change of the active window may still be on its way.
            if QApplication.focusWindow() is self.window.windowHandle() and self.window.isActiveWindow():
                return True
            self.window.activateWindow()

        wait_for(active)

    def leave(self):
        self.answers = [("Not Now", "Discard")]
        assert self.window.close()
        self.window.deleteLater()
        self._reader.stop()

    def crash(self):
        """Let the autosave come, and end as if killed: nothing is asked, and nothing cleared away."""
        browser = self.window.browser
        if writing := browser.session.autosave.flush():
            writing.result()
        browser.bar.stop()
        browser.session.end()
        browser.shoebox.close()
        self.window.browser = None
        self.leave()
        self._reader.start()
        self.start()

    def _choose_file(self, parent, title, suggestion, *_):
        self.suggestion = suggestion
        return str(self.files.pop(0)) if self.files else "", ""

    def _answer(self):
        """Read any message, and press the next of `answers`, or else Esc. A tuple offers a choice."""
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            assert box.textFormat() == Qt.TextFormat.PlainText
            self.messages.append(box.text())
            wanted = [
                button for button in box.buttons() if self.answers and button.text() in np.atleast_1d(self.answers[0])
            ]
            del self.answers[: len(wanted)]
            (wanted[0] if wanted else box.escapeButton()).click()
        elif type(box) is QDialog:  # A form: fill it in with the next of `forms`, and go on.
            if self.forms:
                self.forms.pop(0)(box)
            box.accept()

    @property
    def editor(self):
        return self.window.session.editor

    @property
    def canvas(self):
        return self.editor.canvas

    @property
    def document(self):
        return self.window.session.document

    @property
    def mask(self):
        return self.document.layers["mask"].plane

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            self.activate()
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(shortcut))

    def click(self, name, within=None):
        """A button that is out of sight is looked for under the closed lines of Restore."""

        def find():
            QApplication.processEvents()
            buttons = (within or self.window).findChildren(QAbstractButton)
            return next((each for each in buttons if each.accessibleName() == name and each.isVisible()), None)

        for line in self.window.findChildren(StepLine) if not find() else ():
            if line.isVisible() and not line.heading.isChecked():
                QTest.mouseClick(line.heading, LEFT)
                if find():
                    break
                QTest.mouseClick(line.heading, LEFT)
        assert find(), f"There is no button {name}."
        QTest.mouseClick(find(), LEFT)

    def open(self, path):
        self.files.append(path)
        self.press("Ctrl+O")
        pause(1)

    def save_as(self, name, *answers):
        self.files.append(self.folder / name)
        self.answers += answers
        self.press("Ctrl+Shift+S")
        return self.folder / name

    def place(self, point, view=None):
        """The middle of a pixel of the photo, in the view."""
        return (view or self.canvas).to_widget().map(QPointF(point[0] + 0.5, point[1] + 0.5))

    def send(self, kind, at, button=LEFT, keys=PLAIN, view=None):
        view, moving = view or self.canvas, kind == "Move"
        held = NO_BUTTON if kind == "ButtonRelease" else button
        event = QMouseEvent(
            getattr(QEvent.Type, f"Mouse{kind}"), at, view.mapToGlobal(at), NO_BUTTON if moving else button, held, keys
        )
        QApplication.sendEvent(view, event)

    def drag(self, *points, **how):
        places = [self.place(point, how.get("view")) for point in points]
        self.send("ButtonPress", places[0], **how)
        for at in places[1:]:
            self.send("Move", at, **how)
        self.send("ButtonRelease", places[-1], **how)

    def choose_method(self, name):
        self.editor.method.methods.setCurrentIndex(self.editor.method.methods.findData(name))

    def field(self, name, within=None):
        return next(each for each in (within or self.window).findChildren(QWidget) if each.accessibleName() == name)

    def slide(self, slider, *values):
        slider.setSliderDown(True)
        for value in values:
            slider.setSliderPosition(value)
        slider.setSliderDown(False)

    def open_pixels(self, pixels, name="a.png"):
        save_photo(Photo(pixels), self.folder / name)
        self.open(self.folder / name)
        return self

    def fill(self):
        self.click("Fill")
        self.wait()

    def wait(self):
        wait_for(lambda: not self.window.browser.bar.batch and not self.editor.damage.searching)
        wait_for(lambda: not self.editor.restorer.running)
        session = self.window.session
        wait_for(lambda: not session.editor.hand.tools["object"].selector.waiting)
        wait_for(lambda: not session.editor.filler.job and not (session.comparison and session.comparison.grid.busy))
        if session.editor.playback.playing:
            session.editor.playback.go_live()

    def colour_at(self, point, view=None):
        """What the screen shows there."""
        view = view or self.canvas
        pause(20)
        at = self.place(point, view) * view.devicePixelRatioF()
        return np.array(from_image(view.grab().toImage())[int(at.y()), int(at.x()), :3], int)
