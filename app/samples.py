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
    steps_per_second: int
    """A pace at which its fill takes a few seconds."""

    @property
    def photo(self) -> Path:
        return RESOURCES / f"{self.name}.jpg"

    @property
    def mask(self) -> Path:
        return RESOURCES / f"{self.name}.mask.png"


SAMPLES = (
    Sample("cracked-print", "Restore a cracked print", "restore", 300),
    Sample("launch-pad", "Remove an object", "remove", 100),
)
