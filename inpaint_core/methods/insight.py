"""What a method shows of its own idea to someone who watches it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box


class Link(NamedTuple):
    """A source patch that was weighed for a target."""

    target: Box
    source: Box


class Insight(NamedTuple):
    """A method gives its places in the crop, and the engine moves them into the photo."""

    line: str
    """One sentence that says what is happening."""
    front: Array | None = None
    """N x 3: the x and y of each place on the fill front, and its priority over the highest."""
    links: Sequence[Link] = ()
    """The choices that led to the step's own source."""
    pictures: Sequence[tuple[str, Array]] = ()
    """Captions, each with a small H x W x C float32 picture that the method will not change."""
    busy: int | None = None
    """The picture that is being worked on."""

    def moved(self, dx: int, dy: int) -> "Insight":
        front = None if self.front is None else self.front + np.array([dx, dy, 0], np.float32)
        links = [Link(link.target.moved(dx, dy), link.source.moved(dx, dy)) for link in self.links]
        return self._replace(front=front, links=links)


def size_name(scale: int) -> str:
    """What a level is called that is `scale` times smaller than the photo."""
    return f"1/{scale}" if scale > 1 else "full"
