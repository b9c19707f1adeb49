"""The one path that every fill takes: validate, split, crop, run the method, composite."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base import checks
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import each, meanwhile
from inpaint_core.engine.inputs import FillInputs
from inpaint_core.engine.step import Step
from inpaint_core.engine.stream import StepStream
from inpaint_core.engine.tasks import Run, Task, plan
from inpaint_core.methods import method_named, parameters


def inpaint(
    image: ArrayLike,
    mask: ArrayLike,
    method: str = "auto",
    *,
    seed: int = 0,
    source: ArrayLike | None = None,
    guides: Iterable[ArrayLike] = (),
    distrust: ArrayLike | None = None,
    **params: object,
) -> Array:
    """Return a copy of `image` with the masked pixels filled.

    Args:
        image: H x W, or H x W x C with 1 to 4 channels (grey, grey and alpha, RGB, RGBA); uint8, uint16,
            or float32 where 1 is white. The result has the same shape and type.
        mask: H x W. Non-zero means fill.
        method: a name in `METHODS`.
        seed: the same seed gives the same result.
        source: H x W, true where patches may be taken from.
        guides: lines of (x, y) points along edges that must continue through the hole.
        distrust: H x W, true on damage that is not to be filled now. It is neither evidence nor source, and
            comes back unchanged. Where it overlaps `mask`, the pixels are filled.
        params: the method's parameters.

    Raises:
        InpaintError: if an argument is unusable. The message names the cause.
    """
    return Fill(image, mask, method, seed=seed, source=source, guides=guides, distrust=distrust, params=params).result()


def steps(
    image: ArrayLike,
    mask: ArrayLike,
    method: str = "auto",
    *,
    seed: int = 0,
    source: ArrayLike | None = None,
    guides: Iterable[ArrayLike] = (),
    distrust: ArrayLike | None = None,
    **params: object,
) -> Iterator[Step]:
    """Like `inpaint`, one visible change at a time. Stop iterating to cancel.

    Bad arguments raise at the call. The arrays are not copied, so leave them unchanged while iterating.
    """
    fill = Fill(image, mask, method, seed=seed, source=source, guides=guides, distrust=distrust, params=params)
    return filter(None, fill.stream())


class Fill:
    """A checked request, to be run once. With `mask_box`, the mask covers only that part of the image.

    If the image `wraps`, its left and right edges meet. `neighbours` are things beside the mask, which the fill
    neither copies nor continues.
    """

    def __init__(
        self,
        image: ArrayLike,
        mask: ArrayLike,
        method: str,
        *,
        seed: int = 0,
        source: ArrayLike | None = None,
        guides: Iterable[ArrayLike] = (),
        distrust: ArrayLike | Area | None = None,
        params: Mapping[str, object] | None = None,
        mask_box: Box | None = None,
        wraps: bool = False,
        neighbours: Area | None = None,
    ) -> None:
        self._method = method_named(method)
        self._settings = parameters.build(self._method.parameters, params or {})
        self._image = checks.checked_image(image)
        layers = np.atleast_3d(self._image)
        box = mask_box or Box.of(layers)
        hole = checks.checked_mask(mask, (box.height, box.width))
        if box == Box.of(layers) and hole.all():
            raise InpaintError("The mask is full: it covers the whole image, so nothing is left to fill it from.")
        if distrust is not None and not isinstance(distrust, Area):
            distrust = checks.checked_mask(distrust, layers.shape, "distrust mask")
        self._inputs = FillInputs(
            image=layers,
            mask=hole,
            mask_box=box,
            source=None if source is None else checks.checked_mask(source, layers.shape, "source"),
            distrust=distrust,
            guides=checks.checked_guides(guides),
            seed=checks.checked_seed(seed),
            doubts_rim=self._method.doubts_rim,
            wraps=wraps,
            neighbours=neighbours,
        )
        self._inputs.check(self._method.uses_source)

    def stream(self) -> StepStream:
        turns = plan(self._inputs, self._method, self._settings)
        chooses = any(task.solver is not self._method for tasks in turns for task in tasks)
        return StepStream(self._inputs, turns, flat=self._image.ndim == 2, name_methods=chooses)

    def result(self, check: Callable[[], None] = lambda: None) -> Array:
        """The filled image, without previews. `check` is called at every cancel point, and cancels by raising."""
        inputs = self._inputs
        result = np.empty(inputs.image.shape, inputs.image.dtype)
        copied = meanwhile(lambda: np.copyto(result, inputs.image))

        abandoned = threading.Event()

        def complete(task: Task) -> None:
            run = Run(task, inputs, watched=False)
            for _ in run.updates:
                if abandoned.is_set():
                    return
                check()
            copied()
            run.paste_into(result)

        try:
            for tasks in plan(inputs, self._method, self._settings):
                each(complete, tasks)
                inputs.settled += [(task.region, result[task.region.box.slices]) for task in tasks]
        finally:
            abandoned.set()  # After an error or Ctrl-C, the other threads need not finish their regions.
        copied()
        return result.reshape(self._image.shape)
