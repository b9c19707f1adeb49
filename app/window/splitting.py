"""Splitting the scan that is showing, and putting its prints back."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from app.document.document import Document
from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.restore_all import SPLIT
from app.ui.answer import Answer
from app.ui.dialogs import ask, attempt
from inpaint_core.restore.splitting import plan_prints
from inpaint_core.retouch.frame import Corners


def split(
    parent: QWidget, shoebox: Shoebox, scan: Item, document: Document, outlines: Sequence[Corners]
) -> Item | None:
    """Returns the first print. The scan changes only once all of them are on the disk."""
    project = document.project()
    prints = plan_prints(project, outlines)
    if not attempt(parent, "Splitting…", partial(shoebox.store_prints, scan, project, prints)):
        return None
    state = replace(document.state, prints=project.prints + prints, waiting_prints=(), steps=project.steps | {"split"})
    document.commit(SPLIT, state=state)
    return scan.prints[prints[0].id][0]


def was_just_split(scan: Item | None) -> bool:
    return bool(scan and scan.trail and scan.trail.undo_label == SPLIT)


def may_drop_prints(parent: QWidget, scan: Item) -> bool:
    question = f"Put the prints back on {scan.name}?"
    return bool(ask(parent, question, [Answer.PUT_BACK], details="Your work on each of them goes with it."))
