"""Messages, questions and waiting. Names in them come from files, so the text is always plain."""

import os
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QWidget,
)

from app.jobs.worker import CancelledError, Worker
from app.ui.answer import Answer
from app.ui.widgets import column, configured, label
from inpaint_core.base.errors import explained

Choice = TypeVar("Choice", bound=Enum)
Result = TypeVar("Result")
_PATIENCE_MS = 300
_waits: list[QEventLoop] = []


def show_error(parent: QWidget | None, error: Exception) -> None:
    inform(parent, explained(error), icon=QMessageBox.Icon.Warning)


def inform(
    parent: QWidget | None, text: str, *, details: str = "", icon: QMessageBox.Icon = QMessageBox.Icon.Information
) -> None:
    ask(parent, text, list[Answer](), details=details, refusal="OK", icon=icon)


def ask(
    parent: QWidget | None,
    text: str,
    answers: Sequence[Choice],
    *,
    details: str = "",
    refusal: str = "Cancel",
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
) -> Choice | None:
    """The answer chosen, or None for the refusal. The first answer is the default."""
    box = QMessageBox(icon, "Lacuna", f"{text}\n\n{details}".strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    roles = QMessageBox.ButtonRole
    buttons = [
        box.addButton(answer.value, roles.DestructiveRole if answer is Answer.DISCARD else roles.AcceptRole)
        for answer in answers
    ]
    refuse = box.addButton(refusal, roles.RejectRole)
    box.setEscapeButton(refuse)
    box.setDefaultButton(buttons[0] if buttons else refuse)
    box.exec()
    chosen = next(
        (answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), None
    )
    box.deleteLater()
    return chosen


def ask_form(parent: QWidget, title: str, rows: Sequence[tuple[str, QWidget]], verb: str) -> bool:
    """Show some labelled controls. Returns whether the user went on, and leaves the controls to be read."""
    dialog = configured(QDialog(parent), windowTitle=title)
    form = QFormLayout()
    for caption, control in rows:
        if caption:
            form.addRow(caption, control)
        else:
            form.addRow(control)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    go_on = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(form, buttons, margin=14))
    # Enter goes on, whichever button has the focus when the form opens.
    for each in dialog.findChildren(QPushButton):
        each.setAutoDefault(each.parent() is buttons)
    go_on.setDefault(True)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def file_filter(name: str, suffixes: Sequence[str]) -> str:
    return f"{name} ({' '.join(f'*{suffix}' for suffix in suffixes)})"


def choose_to_open(parent: QWidget, title: str, folder: str, name: str, suffixes: Sequence[str]) -> Path | None:
    kinds = file_filter(name, [*suffixes, *(suffix.upper() for suffix in suffixes)])
    chosen, _ = QFileDialog.getOpenFileName(parent, title, folder, f"{kinds};;All files (*)")
    return Path(chosen) if chosen else None


def choose_to_save(
    parent: QWidget,
    title: str,
    suggestion: Path,
    kinds: Mapping[str, Sequence[str]],
    original: Path | None = None,
    *,
    keeps_original: bool = False,
) -> Path | None:
    """Asks before replacing a file, and in stronger words if that is the `original`."""
    filters = {file_filter(name, suffixes): suffixes for name, suffixes in kinds.items()}
    first = next(
        (text for text, suffixes in filters.items() if suggestion.suffix.lower() in suffixes), next(iter(filters))
    )
    chosen, used = QFileDialog.getSaveFileName(
        parent, title, str(suggestion), ";;".join(filters), first, QFileDialog.Option.DontConfirmOverwrite
    )
    if not chosen:
        return None
    path = Path(chosen)
    wanted = filters.get(used, filters[first])
    if not any(path.suffix.lower() in suffixes for suffixes in kinds.values()):
        path = path.with_name(path.name + wanted[0])
    elif wanted is not filters[first] and path.suffix == suggestion.suffix:
        path = path.with_suffix(wanted[0])  # The user picked another kind and left the name's ending alone.
    if not os.path.exists(path):  # noqa: PTH110 - Path's own raises for a name that is too long
        return path
    question = f"{path.name} exists already. Replace it?"
    details = ""
    if original and original.exists() and path.samefile(original):
        question = f"{path.name} is the original. Replace it?"
        details = "It may be your only copy, and this cannot be undone."
        if keeps_original:
            details = "A copy of it is kept with your work, in the folder Lacuna Edits."
    replace = ask(parent, question, [Answer.OTHER_NAME, Answer.REPLACE], details=details, icon=QMessageBox.Icon.Warning)
    if replace is Answer.OTHER_NAME:
        return choose_to_save(parent, title, suggestion, kinds, original, keeps_original=keeps_original)
    return path if replace else None


def is_waiting() -> bool:
    return bool(_waits)


def attempt(parent: QWidget, doing: str, work: Callable[[], object]) -> bool:
    """Like `wait_for`, but it shows a failure itself. Returns whether all went well."""
    try:
        wait_for(parent, doing, work)
    except Exception as error:
        show_error(parent, error)
        return False
    return True


def wait_for(parent: QWidget, doing: str, work: Callable[[], Result]) -> Result:
    """Run `work` on a thread, and return or raise what it does. The window is drawn meanwhile but takes no input."""
    outcome: list[Any] = []
    errors: list[Exception] = []
    loop = QEventLoop()
    worker = Worker(lambda _: work())
    worker.succeeded.connect(outcome.append)
    worker.failed.connect(errors.append)
    for signal in (worker.succeeded, worker.failed):
        signal.connect(loop.quit)
    notice = QDialog(parent, Qt.WindowType.Dialog | Qt.WindowType.FramelessWindowHint)
    notice.setLayout(
        column(label(doing), configured(QProgressBar(), minimum=0, maximum=0, minimumWidth=260), margin=18)
    )
    notice.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
    timer = QTimer(notice, singleShot=True)
    timer.timeout.connect(notice.show)
    timer.start(_PATIENCE_MS)
    worker.begin()
    _waits.append(loop)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    _waits.remove(loop)
    timer.stop()
    notice.hide()
    notice.deleteLater()
    if errors:
        raise errors[0]
    if not outcome:
        raise CancelledError
    result: Result = outcome[0]
    return result
