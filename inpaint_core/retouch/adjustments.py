"""The registry of adjustments."""

from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.pattern import Pattern
from inpaint_core.retouch.sharpen import Sharpen
from inpaint_core.retouch.tone import Tone

KINDS: dict[str, type[Adjustment]] = {kind.kind: kind for kind in (Pattern, Grain, Tone, Sharpen)}
"""In the order of applying."""
