"""The last touches: grain and sharpness."""

from app.restore.adjustment_sliders import AdjustmentSliders, Number
from app.tools.tool import Context
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.sharpen import Sharpen

GRAIN = Number("Reduce Grain", Grain, "amount", tip="Smooths grain and keeps edges. Judge it at 100 %.")
SHARPEN = Number("Sharpen", Sharpen, "amount", tip="Makes edges crisper, with no halo. Judge it at 100 %.")


class DetailPanel(AdjustmentSliders):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document, [GRAIN, SHARPEN])
