"""The one question on leaving a shoebox: whether to save its pictures."""

from PySide6.QtWidgets import QWidget

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.batch import photos
from app.ui.answer import Answer
from app.ui.dialogs import ask


def ask_to_save(parent: QWidget, shoebox: Shoebox, showing: Item) -> Answer | None:
    """NOT_NOW if there is nothing to save, and None if the user would rather stay."""
    unsaved = shoebox.unsaved
    if not unsaved:
        return Answer.NOT_NOW
    if unsaved == [showing] and shoebox.is_unfiled(showing):
        details = "A project also keeps the original, the mask and each edit, to change later."
        answers = [Answer.SAVE, Answer.SAVE_PROJECT, Answer.DISCARD]
        return ask(parent, f"Save your work on {showing.name}?", answers, details=details)
    details = "Your work is kept either way, and comes back when you open it again."
    if unsaved == [showing]:
        return ask(parent, f"Save {showing.name} as it is now?", [Answer.SAVE, Answer.NOT_NOW], details=details)
    question = f"Save the {photos(len(unsaved))} that you have changed?"
    return ask(parent, question, [Answer.SAVE_ALL, Answer.NOT_NOW], details=details)
