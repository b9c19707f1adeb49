"""Pictures of fills side by side."""

from PIL import Image, ImageDraw, ImageFont

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.compare.framing import frame_of, landscape

_WIDTH = 280
_GAP = 4
_HEADER = 24


def close_up(image, mask):
    frame = landscape(frame_of(Area.of(mask), Box.of(mask), _WIDTH // 2), Box.of(mask))
    height = round(_WIDTH * frame.height / frame.width)
    return Image.fromarray(image[frame.slices]).resize((_WIDTH, height), Image.Resampling.LANCZOS)


def save_grid(columns, path):
    """`columns` maps a title to close-ups, one a row."""
    heights = [tile.height + _GAP for tile in next(iter(columns.values()))]
    sheet = Image.new("RGB", (len(columns) * (_WIDTH + _GAP) - _GAP, _HEADER + sum(heights) - _GAP), "white")
    for index, (title, tiles) in enumerate(columns.items()):
        ImageDraw.Draw(sheet).text((index * (_WIDTH + _GAP) + 2, 3), title, "black", ImageFont.load_default(15))
        for number, tile in enumerate(tiles):
            sheet.paste(tile, (index * (_WIDTH + _GAP), _HEADER + sum(heights[:number])))
    sheet.save(path, quality=88, subsampling=0)
