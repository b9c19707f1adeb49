import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from app.canvas import tiles
from app.canvas.look import Look
from app.canvas.pictures import from_image, photo_render
from inpaint_core.base.box import Box
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.sharpen import Sharpen
from inpaint_core.retouch.tone import Tone
from tests.scenes import noise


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


@pytest.mark.parametrize("factor", [1, 2])
def test_adjusted_tiles_have_no_seams_even_after_a_change_beside_one(qapp, factor):
    pixels = noise((300 * factor + 1, 530 * factor + 1, 3)) // 6 + 100
    photo, render = Box.of(pixels), photo_render(lambda box: pixels[box.slices].copy())
    look = Look(None, (Grain(0.5), Tone(contrast=0.5), Sharpen(1)))
    shown = tiles.Tiles(photo, render, base=tiles.Tiles(photo, render, look=Look(None)), look=look)
    screen = QImage(530, 300, QImage.Format.Format_RGB32)
    for change in (Box(0, 0, 0, 0), Box(236, 20, 20, 200).scaled(factor)):
        pixels[change.slices] = 255
        shown.invalidate(change)
        complete = False
        while not complete:
            with QPainter(screen) as painter:
                painter.scale(1 / factor, 1 / factor)
                complete = shown.draw(painter, photo, 1 / factor)
        whole = look.show(tiles.reduced(pixels, factor), 1 / factor)[:300, :530, 2::-1]
        assert abs(from_image(screen).astype(int) - whole).max() <= 1
