"""Running many regions as one job that can be watched: level by level together, with one count."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from inpaint_core.base.arrays import Array, from_float
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.engine.inputs import FillInputs
from inpaint_core.engine.landing import Landing
from inpaint_core.engine.step import Step
from inpaint_core.engine.tasks import Run, Task
from inpaint_core.methods.contract import Update


@dataclass(eq=False)
class _Track:
    task: Task
    skipped: int
    """A small region has fewer levels than the job, and joins it after this many."""
    run: Run | None = None
    held: Update | None = None
    """An update that waits for the other regions to reach its level."""
    last: Update | None = None
    fraction: float = 0.0


class StepStream:
    """Iterating gives each Step, and None at the other points where the job can be cancelled."""

    def __init__(self, inputs: FillInputs, turns: list[list[Task]], *, flat: bool, name_methods: bool) -> None:
        self.seconds = 0.0
        """The time spent in the methods so far, without making steps or waiting for the reader."""
        self.chosen = list(dict.fromkeys(task.solver.name for tasks in turns for task in tasks))
        self.working = SparseCopy(inputs.image)
        """The image as the steps so far leave it."""
        self.landing: Landing | None = None
        """More about the latest step."""
        self._inputs = inputs
        self._turns = turns
        self._flat = flat
        self._name_methods = name_methods
        self._area = sum(task.region.extent.area for tasks in turns for task in tasks)
        self._unfinished = sum(map(len, turns))
        self._done = 0.0
        self._counts = {"patch": 0, "iteration": 0}

    def __iter__(self) -> Iterator[Step | None]:
        levels_of_turns = [max(task.levels for task in tasks) for tasks in self._turns]
        self._levels = sum(levels_of_turns)
        passed = 0
        for tasks, levels in zip(self._turns, levels_of_turns, strict=True):
            tracks = [_Track(task, passed + levels - task.levels) for task in tasks]
            for level in range(passed + 1, passed + levels + 1):
                for track in tracks:
                    if track.skipped < level:
                        yield from self._advance(track, level)
            passed += levels
            if tasks is not self._turns[-1]:
                self._inputs.settled += [(task.region, self.working.read(task.region.box)) for task in tasks]

    def _advance(self, track: _Track, level: int) -> Iterator[Step | None]:
        """Run a region to the end of a level."""
        if track.held:
            if track.skipped + (track.held.level or 1) > level:
                return
            held = track.held
            track.held = None
            yield self._step(track, held)
        started = time.perf_counter()
        if not track.run:
            track.run = Run(track.task, self._inputs, watched=True)
        for update in track.run.updates:
            self.seconds += time.perf_counter() - started
            if update and track.skipped + (update.level or 1) > level:
                track.held = update
                return
            yield update and self._step(track, update)
            started = time.perf_counter()
        self.seconds += time.perf_counter() - started
        region = track.task.region
        shown = self.working.read(region.box)
        final = track.run.pixels(region.box)
        if track.fraction < 1 or not np.array_equal(shown[region.hole], final[region.hole]):
            last = track.last or Update("iteration", 1.0)
            yield self._step(track, Update(last.kind, 1.0, level=last.level, note=last.note, picture=last.picture))
        track.run = track.last = None

    def _step(self, track: _Track, update: Update) -> Step | None:
        assert track.run
        region = track.task.region
        crop = track.run.box
        box = (update.box.moved(crop.x, crop.y) if update.box else region.box).intersection(region.box)
        if not box.area:
            return None
        hole = region.hole[box.relative_to(region.box).slices]
        if update.shown is not None:
            hole = hole & update.shown[box.relative_to(crop).slices]
        self.working.write(box, track.run.pixels(box), hole)
        level = None if update.level is None else track.skipped + update.level
        track.last = update
        self.landing = Landing(track.task, update, crop, hole)
        return Step(
            kind=update.kind,
            box=box,
            pixels=self._shaped(self.working.read(box)),
            fraction=self._progress(track, update.fraction),
            label=self._label(track.task, update, level),
            method=track.task.solver.name,
            level=level,
            levels=level and self._levels,
            picture=self._picture(update),
            target=self._in_photo(update.box, crop) if update.kind == "patch" else None,
            source=self._in_photo(update.source, crop),
            guides=tuple(np.add(line, (crop.x, crop.y)) for line in update.guides),
        )

    def _in_photo(self, box: Box | None, crop: Box) -> Box | None:
        return box and box.moved(crop.x, crop.y).intersection(self._inputs.photo)

    def _picture(self, update: Update) -> Array | None:
        return None if update.picture is None else self._shaped(from_float(update.picture, self._inputs.image.dtype))

    def _shaped(self, pixels: Array) -> Array:
        return pixels[..., 0] if self._flat else pixels

    def _progress(self, track: _Track, fraction: float) -> float:
        fraction = min(1.0, max(track.fraction, fraction))
        self._unfinished -= track.fraction < 1 == fraction
        self._done += (fraction - track.fraction) * track.task.region.extent.area
        track.fraction = fraction
        return min(float(self._done / self._area), 1.0) if self._unfinished else 1.0

    def _label(self, task: Task, update: Update, level: int | None) -> str:
        parts = [f"Level {level} of {self._levels}"] if level else []
        if task.solver.step_word and update.kind != "level" and (update.box or update.kind == "iteration"):
            self._counts[update.kind] += 1
            parts.append(f"{task.solver.step_word} {self._counts[update.kind]}")
        parts += [update.note, task.solver.name if self._name_methods else ""]
        return " · ".join(filter(None, parts)) or "Done"
