"""The things in the mask, kept with each step of the history, so that after Undo further clicks go on from there."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from app.document.document import Document
from app.document.history import Change
from app.remove.selection import Answer, Scene, Thing
from inpaint_core.base.area import Area
from inpaint_core.finding.objects.choices import Choice, Choices, covered, without
from inpaint_core.finding.objects.prompt import Prompt

_MOSTLY = 0.7
_REMEMBERED = 50


class Selected:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._things_after = WeakKeyDictionary[Change, tuple[Thing, ...]]()
        self._with_neighbours = deque[Choice](maxlen=_REMEMBERED)
        document.neighbours = partial(_neighbours_of, self._with_neighbours)  # A cycle would keep its pixels alive.

    @property
    def things(self) -> tuple[Thing, ...]:
        position = self._document.history.position
        return self._things_after.get(position, ()) if isinstance(position, Change) else ()

    @property
    def shadows(self) -> list[Area]:
        """Of the things that are in the mask, those that are not."""
        chosen = (thing.choices.chosen for thing in self.things if thing.adding and thing.choices.chosen.shadow)
        return [each.shadow for each in chosen if self._masked(each.area) > _MOSTLY > self._masked(each.shadow)]

    @property
    def scene(self) -> Scene:
        return Scene(self._document.pixels, self.things, self.shadows)

    def next_choice(self, larger: bool) -> Choice | None:
        return self.things[-1].choices.next(larger) if self.things else None

    def step(self, larger: bool) -> None:
        if choice := self.next_choice(larger):
            last = self.things[-1]
            choices = Choices(
                choice, (last.choices.chosen, *(each for each in last.choices.others if each is not choice))
            )
            thing = replace(last, choices=choices, is_single=last.is_single and not larger)
            self.commit("Larger" if larger else "Smaller", Answer(last, thing))

    def add_shadows(self) -> None:
        joining = False
        for shadow in self.shadows:
            self.commit("Add Shadow", Answer(None, Thing(Prompt(), True, Choices(Choice(shadow)))), joining)
            joining = True

    def commit(self, label: str, found: Answer, joining: bool = False) -> None:
        """If `joining`, it becomes a part of the last step, and the thing keeps its place in the order."""
        before, thing = found
        mask = self._document.layers["mask"]
        things = self.things
        # What another thing holds is not this one's to change: two strangers may overlap.
        later = things[things.index(before) + 1 :] if joining and before else ()
        alike = [each.area for each in things if each is not before and each.adding == thing.adding]
        decided = [before.area if before else Area.nothing(), *(each.area for each in later)]
        gained = mask.differing(without(thing.area, Area.union(decided)), thing.adding)
        lost = mask.differing(without(thing.flipped, Area.union([thing.area, *alike])), not thing.adding)
        thing = replace(thing, flipped=Area.union([without(thing.flipped, lost), gained]))
        earlier = [each for each in things if each is not before and each not in later]
        position = self._document.history.position
        last = position if isinstance(position, Change) else None
        change = self._document.commit(label, (("mask", gained), ("mask", lost)), joining=last if joining else None)
        if change := change or last:
            self._things_after[change] = (*earlier, thing, *later)
        if thing.adding and thing.choices.chosen.neighbours:
            self._with_neighbours.append(thing.choices.chosen)

    def _masked(self, area: Area) -> float:
        return self._document.layers["mask"].differing(area, False).count / max(1, area.count)


def _neighbours_of(choices: Iterable[Choice], mask: Area) -> Area:
    """They outlast a touch of the brush. One that has been selected too, or painted over, is no neighbour."""
    selected = [choice for choice in choices if covered(choice.area, mask) > _MOSTLY]
    others = [other for choice in selected for other in choice.neighbours if covered(other, mask) < 1 - _MOSTLY]
    if not others:
        return Area.nothing()
    painted = without(mask, Area.union([choice.area for choice in selected]))
    return without(Area.union(others), painted)
