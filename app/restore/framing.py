"""The frame: cropping, straightening, turning, and finding the prints on a scan."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.document.history import Change
from app.restore.corner_tools import CornersTool, SplitTool
from app.restore.crop_tool import CropTool, LevelTool, with_ratio
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from inpaint_core.finding.prints import find_prints
from inpaint_core.restore.splitting import frame_at
from inpaint_core.retouch.frame import Corners, Frame, as_corners


class Framing(QObject):
    split_wanted = Signal(object)
    """The outlines of the prints."""

    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__(context.canvas)
        self._context = context
        self._document = context.document
        self._hand = hand
        self._crop = CropTool(context, hand.give_back)
        self.level = LevelTool(context, self._level_by, hand.give_back)
        self.corners = CornersTool(context, hand.give_back)
        self._split = SplitTool(context, self.split_wanted.emit)
        self._tilting: tuple[Frame, Frame] | None = None
        """The frame before straightening began, and the last one that came of it. Going back loses no margin."""
        self._change: Change | None = None
        hand.changed.connect(self._follow)
        self._document.state_changed.connect(self._follow)
        self._follow()

    def handlers(self) -> Handlers:
        return {
            "crop": lambda: self._hand.give_back() if self.cropping else self._take_crop(),
            "find_frame": self._find_frame,
            "split_prints": lambda: self.offer_split(self._find_prints()),
            "turn_left": partial(self._reframe, "Turn Left", lambda frame: frame.turned(-1)),
            "turn_right": partial(self._reframe, "Turn Right", lambda frame: frame.turned(1)),
            "mirror": partial(self._reframe, "Mirror", Frame.flipped),
        }

    @property
    def cropping(self) -> bool:
        return self._hand.tool in (self._crop, self.level, self.corners)

    @property
    def just_tilted(self) -> bool:
        return bool(self._tilting and self._tilting[1] == self._document.frame)

    def _reframe(self, name: str, change: Callable[[Frame], Frame]) -> None:
        self._context.canvas.cancel_tool()
        self._document.set_frame(name, change(self._document.frame))

    def _take_crop(self) -> None:
        self._hand.lend(self._crop, "Drag the handles, or draw a new box. Nothing is cut off until you save.")

    def choose_level(self, chosen: bool) -> None:
        if chosen:
            self._hand.lend(self.level, "Drag along a horizon or an upright edge.")
        else:
            self._take_crop()

    def choose_corners(self, chosen: bool) -> None:
        if chosen:
            self._hand.lend(self.corners, "Drag each handle onto a corner of the print.")
        else:
            self._take_crop()

    def set_ratio(self, ratio: float | None) -> None:
        self._crop.ratio = ratio
        if ratio:
            self._reframe("Crop", partial(with_ratio, ratio=ratio))

    def _level_by(self, degrees: float) -> None:
        self.end_change()
        self.tilt_to(self._document.frame.tilt + degrees)
        self._take_crop()

    def tilt_to(self, degrees: float) -> None:
        frame = self._document.frame
        start = self._tilting[0] if self._tilting and self.just_tilted else frame
        tilted = start.tilted(degrees - start.tilt, self._document.bounds)
        self._tilting = start, tilted
        self._change = self._document.set_frame("Straighten", tilted, self._change) or self._change

    def end_change(self) -> None:
        self._change = None

    def _find_prints(self) -> list[Corners]:
        found = self._context.wait("Looking for prints…", partial(find_prints, self._document.photo.pixels))
        return [as_corners(corners) for corners in found]

    def _find_frame(self) -> None:
        outlines = self._find_prints()
        whole = Frame.whole(self._document.bounds).corners
        if len(outlines) > 1:
            self.offer_split(outlines)
        elif outlines and (frame := frame_at(self._document.project(), outlines[0])) and frame.corners != whole:
            self._document.set_frame("Find Frame", frame)
        else:
            self._context.say(
                "No edge of a print was found: the photo seems to fill its file.", [("Crop", self._take_crop)]
            )

    def offer_split(self, outlines: Sequence[Corners]) -> None:
        whole = Frame.whole(self._document.bounds).corners
        self._split.show([corners for corners in outlines if corners != whole])
        self._hand.lend(self._split, "Drag a corner to correct it, or a box round a missed print.", ("mode",))

    def _follow(self) -> None:
        self._context.services.commands["crop"].setChecked(self.cropping)
        self.corners.pick_up()
