import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from app.canvas import tiles
from app.canvas.look import Look
from app.canvas.pictures import from_image, photo_render
from inpaint_core.base.box import Box


@pytest.mark.parametrize("zoom", [1, 1 / 8])
def test_no_part_stays_stale_while_changes_keep_coming_on_a_busy_machine(qapp, monkeypatch, zoom):
    monkeypatch.setattr(tiles, "_BUDGET", -1)
    side = round(512 / zoom)
    pixels, photo = np.zeros((side, side), np.uint8), Box(0, 0, side, side)
    render = photo_render(lambda box: pixels[box.slices].copy())
    base = tiles.Tiles(photo, render, look=Look(None))
    preview, screen = tiles.Tiles(photo, render, base=base), QImage(512, 512, QImage.Format.Format_RGB32)
    for _ in range(40):
        with QPainter(screen) as painter:
            painter.scale(zoom, zoom)
            preview.draw(painter, photo, zoom)
        pixels[:] = 200
        preview.invalidate(photo)
    assert (from_image(screen) == 200).all()
