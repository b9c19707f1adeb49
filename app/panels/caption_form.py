"""The Caption and Date form, for one photo or many."""

import re
from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from app.panels.typed_date import date_from, in_words
from app.ui.widgets import column, configured, label
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.caption import Caption

_MIXED = "Left as it is on each photo"
_DATE_HINT = "A year alone will do, or a month and year."


def ask_caption(parent: QWidget | None, shown: Sequence[Caption]) -> Caption | None:
    """The fields that the user changed, or None if they cancelled. `shown` has each photo's caption."""
    form = CaptionForm(parent, shown)
    changes = form.changes() if form.exec() == QDialog.DialogCode.Accepted else None
    form.deleteLater()
    return changes


class CaptionForm(QDialog):
    """A field begins with what all the photos have in common."""

    def __init__(self, parent: QWidget | None, shown: Sequence[Caption]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Caption and Date" + f" of {len(shown):,} Photos" * (len(shown) > 1))
        self.text = configured(QPlainTextEdit(), tabChangesFocus=True, accessibleName="Caption")
        self.text.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.people = configured(QLineEdit(), accessibleName="People", minimumWidth=360)
        self.date = configured(QLineEdit(), accessibleName="Date")
        self.verdict = configured(label(wrap=True, dim=True), minimumHeight=2 * self.fontMetrics().lineSpacing())
        _begin(self.text, {each.text or "" for each in shown}, "What the photo shows")
        _begin(self.people, {_joined(each.people or ()) for each in shown}, "Names, with commas between them")
        _begin(self.date, {in_words(each.date or "") for each in shown}, "1952, June 1952 or 14 June 1952")
        self._before = self._typed()

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = buttons.addButton("Apply", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows = QFormLayout()
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, field in (
            ("&Caption", self.text),
            ("&People", self.people),
            ("&Date", self.date),
            ("", self.verdict),
        ):
            rows.addRow(name, field)
        self.setLayout(column(rows, buttons, margin=14))
        self.apply.setDefault(True)
        self.date.textChanged.connect(self._judge_date)
        self._judge_date()

    def changes(self) -> Caption:
        text, people, date = (now if now != was else None for now, was in zip(self._typed(), self._before, strict=True))
        return Caption(text, None if people is None else _names(people), date and date_from(date))

    def _typed(self) -> tuple[str, str, str]:
        return self.text.toPlainText().strip(), self.people.text().strip(), self.date.text().strip()

    def _judge_date(self) -> None:
        try:
            date = self.changes().date
        except InpaintError as error:
            self.verdict.setText(str(error))
            self.apply.setEnabled(False)
            return
        self.verdict.setText(
            f"Taken {'on' if date.count('-') == 2 else 'in'} {in_words(date)}." if date else _DATE_HINT
        )
        self.apply.setEnabled(True)


def _begin(field: QLineEdit | QPlainTextEdit, values: set[str], example: str) -> None:
    field.setPlaceholderText(_MIXED if len(values) > 1 else example)
    common = next(iter(values)) if len(values) == 1 else ""
    if isinstance(field, QLineEdit):
        field.setText(common)
    else:
        field.setPlainText(common)


def _joined(people: Sequence[str]) -> str:
    return "; ".join(people) + ";" if any("," in name for name in people) else ", ".join(people)


def _names(typed: str) -> tuple[str, ...]:
    """Semicolons part names that have commas, such as "Smith, John"."""
    parts = re.split(";" if ";" in typed else "[,\uff0c\u3001]", typed)
    return tuple(dict.fromkeys(name for part in parts if (name := " ".join(part.split()))))
