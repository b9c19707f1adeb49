"""The icon and the sample photos."""

from pathlib import Path
from typing import NamedTuple

# A wheel carries the folder inside this package; a checkout has it beside.
_INSTALLED = Path(__file__).parent / "resources"
RESOURCES = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parent.parent / "resources"


class Sample(NamedTuple):
    name: str
    title: str
    task: str
    command: str
    """What shows its task. It is run once the photo has been seen."""
    caption: str

    @property
    def photo(self) -> Path:
        return RESOURCES / f"{self.name}.jpg"

    @property
    def mask(self) -> Path:
        """Only the sample of Remove opens with it."""
        return RESOURCES / f"{self.name}.mask.png"


SAMPLES = (
    Sample("old-scan", "Restore a print", "restore", "restore_photo", "Cracks, dust and fading go"),
    Sample("launch-pad", "Remove an object", "remove", "fill", "Watch the hole close"),
    Sample("cat", "Compare methods", "compare", "compare", "Side by side, with scores"),
)
