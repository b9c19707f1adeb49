"""A brush whose mask is lifted, not filled: the picture under it stays."""

from functools import partial

from app.document.history import Change
from app.tools.brush import HealingBrush
from inpaint_core.base.area import Area
from inpaint_core.base.errors import InpaintError
from inpaint_core.project.edits.stain import StainEdit


class StainBrush(HealingBrush):
    verb = "Lift Stain"

    def apply(self) -> None:
        if area := self.document.layers["mask"].area():
            self.mend(area, None)
        else:
            self.context.say("Paint over the whole stain first, then press Lift Stain.")

    def mend(self, area: Area, painting: Change | None) -> None:
        self.context.filler.cancel()
        try:
            edit = self.context.wait("Lifting the stain…", partial(StainEdit.made, self.document.pixels, area))
        except InpaintError as error:
            self.context.say(str(error))
        else:
            self.document.add_stroke(edit, painting)
