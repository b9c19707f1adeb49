import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.panels.caption_form import ask_caption
from app.panels.typed_date import date_from
from inpaint_core import InpaintError
from inpaint_core.files.caption import Caption

LAKE = Caption("At the lake", ("Smith, John",), "1952-06")


@pytest.fixture
def answer(qtbot):
    """Type into the form's fields, press a key, and return what the form gave and what it showed."""

    def answered(shown, key=Qt.Key.Key_Return, **typed):
        seen = {}

        def fill_in():
            form = QApplication.activeModalWidget()
            seen.update(text=form.text.toPlainText(), people=form.people.text(), date=form.date.text())
            for name, text in typed.items():
                getattr(form, name).selectAll()
                qtbot.keyClick(getattr(form, name), Qt.Key.Key_Delete)
                qtbot.keyClicks(getattr(form, name), text)
            qtbot.keyClick(form.date, key)
            seen["verdict"] = form.verdict.text()
            if form.isVisible():
                form.reject()

        QTimer.singleShot(0, fill_in)
        return ask_caption(None, shown), seen

    return answered


def test_the_form_gives_what_was_typed(answer):
    caption, seen = answer([Caption()], text="<b>Gran</b> & us", people="Ann,  Bo Lee ,", date="6/1952")
    assert caption == Caption("<b>Gran</b> & us", ("Ann", "Bo Lee"), "1952-06")
    assert seen["verdict"] == "Taken in June 1952."


def test_only_the_fields_changed_are_given(answer):
    caption, seen = answer([LAKE, LAKE | Caption(text="Another")], people="Smith, John; Ann", date="")
    assert (seen["text"], seen["people"], seen["date"]) == ("", "Smith, John;", "June 1952")
    assert caption == Caption(None, ("Smith, John", "Ann"), "")
    assert answer([LAKE])[0] == Caption()
    assert answer([LAKE], Qt.Key.Key_Escape, text="Never mind")[0] is None


def test_an_unclear_date_is_not_applied(answer):
    caption, seen = answer([LAKE], date="6/7/1952")
    assert caption is None and "month" in seen["verdict"]


@pytest.mark.parametrize(
    ("typed", "date"),
    [("1952", "1952"), ("sept. 1952", "1952-09"), ("1952-6", "1952-06"), ("June 3rd, 1952", "1952-06-03"),
     ("3.6.1952", "1952-06-03"), ("6/14/1952", "1952-06-14"), ("14/6/1952", "1952-06-14"), ("1952/6/3", "1952-06-03")],
)  # fmt: skip
def test_dates_are_read_as_people_write_them(typed, date):
    assert date_from(typed) == date


@pytest.mark.parametrize("typed", ["52", "1950s", "1952-1953", "30 Feb 1952", "13/1952", "1066", "2952", "ju 1952"])
def test_other_dates_are_refused(typed):
    with pytest.raises(InpaintError):
        date_from(typed)
