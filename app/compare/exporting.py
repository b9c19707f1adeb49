"""Asking where a comparison's sheet, table or animation goes, and writing it."""

from functools import partial

from PySide6.QtWidgets import QInputDialog

from app.compare.grid import Grid
from app.tools.tool import Context
from app.ui.dialogs import ask, attempt, choose_to_save
from app.ui.places import suggestion
from inpaint_core.compare.pictures import save_animation, save_sheet
from inpaint_core.compare.trial import save_table


def export(kind: str, grid: Grid, context: Context) -> None:
    original = context.document.path
    suggested = partial(suggestion, context.document, context.preferences)
    subject, trials = grid.subject, [trial for trial in grid.trials if trial.result or trial.error]
    if not trials or grid.busy:
        ask(
            grid,
            "Wait for the methods to finish, or cancel them." if grid.busy else "There are no results yet.",
            [],
            refusal="OK",
        )
    elif kind == "Table":
        if path := choose_to_save(grid, "Export Table", suggested("-comparison", ".csv"), {"CSV": [".csv"]}):
            attempt(grid, "Writing the table…", partial(save_table, trials, path))
    elif kind == "Contact Sheet":
        clean = subject.truth.clean if subject.truth else None
        if path := choose_to_save(grid, "Export Sheet", suggested("-comparison", ".png"), {"PNG": [".png"]}, original):
            attempt(grid, "Drawing the sheet…", partial(save_sheet, subject.photo, subject.marks, trials, clean, path))
    else:
        recipes = {trial.title: trial.recipe for trial in trials}
        title, chosen = QInputDialog.getItem(
            grid, "Export Animation", "The fill to record:", list(recipes), editable=False
        )
        kinds = {"GIF": [".gif"], "WebP": [".webp"]}
        if chosen and (path := choose_to_save(grid, "Export Animation", suggested("-fill", ".gif"), kinds, original)):
            attempt(
                grid, "Recording the fill…", partial(save_animation, subject.photo, subject.marks, recipes[title], path)
            )
