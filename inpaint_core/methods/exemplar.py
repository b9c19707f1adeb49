"""Criminisi, Pérez and Toyama (2004), as section 2 of Kim, Kim and Park (2015) gives it.

Priority is confidence times the data term, so edges are carried into the hole before flat parts.
"""

from operator import itemgetter

from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.greedy import GreedyParameters, Variant, fill_greedily
from inpaint_core.methods.common.patches.workspace import Point, Workspace
from inpaint_core.methods.contract import Solver
from inpaint_core.methods.insight import Insight

_IDEA = "The front is coloured by priority. Its brightest place, where a strong edge meets the hole, is filled next."
_FRONT_SHOWN = 600  # pixels around the target


def _explain(workspace: Workspace, target: Box, sources: list[Point]) -> Insight:
    front = workspace.front.priorities(target.grown(_FRONT_SHOWN))
    front[:, 2] /= front[:, 2].max(initial=0) or 1
    return Insight(_IDEA, front=front)


EXEMPLAR = Solver(
    name="exemplar",
    title="Exemplar (Criminisi)",
    advice="Copies patches, edges first: for objects on textured ground. Can leave seams.",
    idea=_IDEA,
    parameters=GreedyParameters,
    uses_source=True,
    run=lambda crop, settings: fill_greedily(crop, settings, Variant(itemgetter(0), _explain)),
    reach=lambda extent, settings: settings.reach(extent),
)
