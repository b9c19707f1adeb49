"""Criminisi, Pérez and Toyama (2004), as section 2 of Kim, Kim and Park (2015) gives it.

Priority is confidence times the data term, so edges are carried into the hole before flat parts.
"""

from operator import itemgetter

from inpaint_core.methods.common.patches.greedy import GreedyParameters, fill_greedily
from inpaint_core.methods.contract import Solver

EXEMPLAR = Solver(
    name="exemplar",
    title="Exemplar (Criminisi)",
    advice="Copies patches, edges first: for objects on textured ground. Can leave seams.",
    parameters=GreedyParameters,
    uses_source=True,
    run=lambda crop, settings: fill_greedily(crop, settings, fuse=itemgetter(0)),
    reach=lambda extent, settings: settings.reach(extent),
)
