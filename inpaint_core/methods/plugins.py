"""Methods that other packages add: each is a plain `fill(image, mask)`, named by an entry point."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import EntryPoint, distributions
from threading import Lock
from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, Mask, from_float, to_float
from inpaint_core.base.errors import InpaintError
from inpaint_core.methods.common.stoppable import stoppable
from inpaint_core.methods.contract import Crop, Extent, Look, Share, Solver, Update, Updates
from inpaint_core.methods.parameters import number

GROUP = "lacuna.methods"
_LEAST_REACH = 64  # pixels


@dataclass(frozen=True)
class PluginParameters:
    reach: int | None = number(None, "Reach", "How many pixels around each hole the function is shown.", 10, 10_000)


@dataclass(frozen=True, kw_only=True)
class Plugin(Solver):
    """Its package is imported only when it is first used."""

    entry: EntryPoint

    def load(self) -> Callable[[Array, Mask], object]:
        return _load(self.entry)

    def share_out(self, hole: Mask, extent: Extent, settings: Any, look: Look) -> list[Share]:
        self.load()  # Now, since importing is no part of a method's time.
        return super().share_out(hole, extent, settings, look)


def find_plugins() -> list[Plugin]:
    """By name. Of two with one name, the first on Python's path is taken."""
    entries: dict[str, EntryPoint] = {}
    for package in distributions():
        with contextlib.suppress(Exception):  # One package's broken metadata must not hide the others.
            for entry in package.entry_points.select(group=GROUP):
                entries.setdefault(entry.name, entry)
    return [_plugin(entries[name]) for name in sorted(entries)]


def _plugin(entry: EntryPoint) -> Plugin:
    return Plugin(
        entry=entry,
        name=entry.name,
        title=entry.name,
        advice=f"From another package: {entry.value}.",
        idea="A function from another package shows nothing until a region is done.",
        parameters=PluginParameters,
        run=partial(_run, entry, Lock()),
        reach=lambda extent, settings: settings.reach or max(_LEAST_REACH, round(extent.span)),
        step_word="Region",
    )


def _load(entry: EntryPoint) -> Callable[[Array, Mask], object]:
    try:
        function: Callable[[Array, Mask], object] = entry.load()
    except (Exception, SystemExit) as error:
        raise InpaintError(f"The method {entry.name} cannot be loaded from {entry.value} ({_words(error)}).") from error
    if not callable(function):
        raise InpaintError(f"The method {entry.name} cannot be used: {entry.value} is not a function.")
    return function


def _run(entry: EntryPoint, one_at_a_time: Lock, crop: Crop, settings: PluginParameters) -> Updates:
    """The function gets copies, and one region at a time: it need be neither tidy nor safe for threads."""
    image = from_float(crop.image, crop.dtype)
    image = image[..., 0] if image.shape[2] == 1 else image
    shape, dtype = image.shape, image.dtype
    outcome = yield from stoppable(partial(_load(entry), image, crop.hole.copy()), one_at_a_time)
    if error := outcome.exception():
        raise InpaintError(f"The method {entry.name} failed ({_words(error)}).") from error
    result = outcome.result()
    if not isinstance(result, np.ndarray):
        returned = "nothing" if result is None else f"a value of type {type(result).__name__}"
        raise InpaintError(f"The method {entry.name} returned {returned}, and not a NumPy array.")
    if np.atleast_3d(result).shape != crop.image.shape:
        raise InpaintError(f"The method {entry.name} returned the shape {result.shape} for an image of {shape}.")
    if result.dtype != dtype and not result.dtype.kind == dtype.kind == "f":
        raise InpaintError(f"The method {entry.name} returned the type {result.dtype} for an image of {dtype}.")
    with np.errstate(over="ignore"):
        values = np.atleast_3d(np.asarray(result))[crop.hole].astype(dtype)
    if not np.isfinite(values).all():
        raise InpaintError(f"The method {entry.name} returned NaN or infinity inside the mask.")
    crop.image[crop.hole] = to_float(values)
    yield Update("iteration", 1.0)


def _words(error: BaseException) -> str:
    return ": ".join(filter(None, (type(error).__name__, str(error))))
