"""Borole and Bonde (2015): patch-based inpainting in the wavelet domain, with patch size chosen by error."""

from inpaint_core.methods.contract import Solver
from inpaint_core.methods.wavelet.fill import fill_subbands
from inpaint_core.methods.wavelet.settings import WaveletParameters

WAVELET = Solver(
    name="wavelet",
    title="Wavelet patches",
    advice="Fills each frequency band with its own patches: for fine, irregular texture.",
    idea="The picture is split into subbands: its broad colour, and its edges in three directions.",
    parameters=WaveletParameters,
    uses_source=True,
    run=fill_subbands,
    reach=lambda extent, settings: settings.reach(extent),
    levels=lambda extent, settings: settings.depth(extent),
)
