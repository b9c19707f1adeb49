"""The Caption and Date command."""

from collections.abc import Sequence
from dataclasses import replace

from app.document.document import Document
from app.document.item import Item
from app.document.reading import read
from app.panels.caption_form import ask_caption
from app.shoebox.bar import ShoeboxBar
from app.shoebox.caption_all import LABEL, shown_caption
from app.ui.dialogs import show_error, wait_for
from inpaint_core.files.caption import Caption


def caption_document(bar: ShoeboxBar, document: Document) -> None:
    if changes := ask_caption(bar.window(), [shown_caption(document.state)]):
        document.commit(LABEL, state=replace(document.state, caption=document.state.caption | changes))


def caption_items(bar: ShoeboxBar, items: Sequence[Item]) -> None:
    """For several, the form begins empty: reading them all would take as long as changing them."""
    shown = [Caption()] * len(items)
    if len(items) == 1:
        try:
            shown = [wait_for(bar, f"Opening {items[0].name}…", lambda: shown_caption(read(items[0])))]
        except Exception as error:
            show_error(bar, error)
            return
    if items and (changes := ask_caption(bar.window(), shown)):
        bar.caption_all(items, changes)
