"""Giving many photos one caption or date."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.jobs.worker import Worker
from app.shoebox.batch import Batch, Present, photos
from inpaint_core.files.caption import Caption
from inpaint_core.files.captioning import caption_of
from inpaint_core.project.project import Project

LABEL = "Caption and Date"


def shown_caption(project: Project) -> Caption:
    return caption_of(project.photo) | project.caption


class CaptionAll(Batch[Project]):
    doing = "Captioning"

    def __init__(
        self, shoebox: Shoebox, items: Sequence[Item], present: Callable[[], Present], changes: Caption
    ) -> None:
        super().__init__(shoebox, items, present)
        self._changes = changes

    def wants(self, item: Item) -> bool:
        """A split scan passes it on to its prints."""
        return not item.about.prints

    def work(self, item: Item, project: Project, worker: Worker) -> Project:
        return replace(project, caption=project.caption | self._changes)

    def keep(self, item: Item, project: Project, outcome: Project) -> None:
        self.change(item, LABEL, project, outcome)

    def summary(self) -> str:
        return f"Captioned {photos(len(self.done))}. Saving writes it into the pictures."
