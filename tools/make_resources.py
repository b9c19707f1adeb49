"""Remake the icon and the sample photos in resources/ from scikit-image's: python -m tools.make_resources"""

from pathlib import Path

import cv2
import numpy as np
import skimage.data
from PIL import Image, ImageDraw

from training.drawing import crack_shapes as shapes
from training.drawing.sheet import Sheet, blur, clouds, moved, wander

RESOURCES = Path(__file__).parent.parent / "resources"


def save_sample(name, photo, mask):
    Image.fromarray(photo).save(RESOURCES / f"{name}.jpg", quality=92, subsampling=0)
    Image.fromarray(mask).save(RESOURCES / f"{name}.mask.png", optimize=True)


CRACKS = (
    ((-5, 356), (150, 331), (330, 348), (517, 322), 2.2),
    ((322, -5), (300, 110), (318, 240), (290, 346), 1.5),
    ((-5, 92), (40, 58), (70, 35), (104, -5), 2.6),
    ((517, 402), (470, 440), (440, 478), (396, 517), 2.4),
    ((150, 331), (128, 400), (137, 455), (118, 517), 1.2),
    ((306, 160), (262, 150), (232, 176), (176, 168), 0.9),
)
"""Four points that each runs through, and its width."""


def crack_through(rng, sheet, corners, width):
    corners = np.array(corners, float)
    distances = np.r_[0, np.hypot(*np.diff(corners, axis=0).T).cumsum()]
    places = np.arange(distances[-1])
    tremble = [2 * wander(rng, len(places), 22) + 0.5 * wander(rng, len(places), 4) for _ in "xy"]
    points = np.transpose([np.interp(places, distances, values) for values in corners.T] + np.array(tremble))
    shapes.split(rng, sheet, points, width)
    if width > 2:
        shapes.branches(rng, sheet, points, width, roughness=0.6)
        shapes.crumbs(rng, sheet, points, width)
        shapes.chip(rng, sheet, points[len(points) // 3], 0, 8)


def cracked_print():
    rng = np.random.default_rng(3)
    grey = blur(cv2.cvtColor(skimage.data.astronaut(), cv2.COLOR_RGB2GRAY) / 255, 0.6)
    side = len(grey)
    grey = (grey + 0.012 * clouds(rng, side, 1.4))[..., None]
    photo = (1 - grey) * (72, 54, 40) + grey * (226, 208, 174)
    sheet = Sheet(side)
    for *corners, width in CRACKS:
        crack_through(rng, sheet, corners, width)
    bare = blur(sheet.cover(), 0.5) * (0.9 + 0.15 * clouds(rng, side, 20) + 0.12 * clouds(rng, side, 3)).clip(0.3, 1)
    shadow = blur(moved(bare, (0.9, 1.3)), 0.6)
    photo *= 1 - 0.35 * shadow[..., None]
    photo += bare[..., None] * ((246, 240, 226) - photo)
    save_sample("cracked-print", photo.clip(0, 255).astype(np.uint8), np.maximum(bare, shadow) > 0.03)


def old_scan():
    """The cracked print, dusty, and lying askew on a scanner."""
    rng = np.random.default_rng(5)
    photo = np.array(Image.open(RESOURCES / "cracked-print.jpg"))
    for x, y in rng.integers(0, 512 * 16, (60, 2)).tolist():
        cv2.circle(photo, (x, y), int(rng.integers(10, 26)), (244, 238, 224), -1, cv2.LINE_AA, shift=4)
    warp = cv2.getRotationMatrix2D((256, 256), 3, 1) + np.array([(0, 0, 54), (0, 0, 44)])
    scan = cv2.warpAffine(photo, warp, (620, 600), None, cv2.INTER_CUBIC, borderValue=(246, 246, 246))
    Image.fromarray(scan).save(RESOURCES / "old-scan.jpg", quality=92, subsampling=0)


def launch_pad():
    photo = skimage.data.rocket()
    mask = np.zeros(photo.shape[:2], np.uint8)
    left = [(310, 128), (304, 150), (302, 345), (283, 356), (283, 402), (262, 404), (262, 426)]
    right = [(402, 426), (402, 368), (384, 342), (341, 335), (340, 150), (332, 128), (320, 120)]
    cv2.fillPoly(mask, [np.array(left + right)], 1)
    save_sample("launch-pad", photo, mask > 0)


def cat():
    Image.fromarray(skimage.data.chelsea()).save(RESOURCES / "cat.jpg", quality=92, subsampling=0)


def icon():
    """A picture whose missing piece is being set back in."""
    side = 1024
    picture = Image.new("RGBA", (side, side), "#2563d4")
    pen = ImageDraw.Draw(picture)
    pen.ellipse((190, 190, 390, 390), "#ffd23f")
    pen.polygon([(0, 860), (330, 520), (520, 700), (740, 420), (1024, 740), (1024, 1024), (0, 1024)], "#eef3fb")
    for column, row in ((0, 0), (1, 0), (1, 1)):
        x, y = 560 + 170 * column, 130 + 170 * row
        pen.rounded_rectangle((x, y, x + 145, y + 145), 22, "#ff3060")
    shape = Image.new("L", (side, side))
    ImageDraw.Draw(shape).rounded_rectangle((40, 40, side - 40, side - 40), 190, 255)
    picture.putalpha(shape)
    picture.resize((256, 256), Image.Resampling.LANCZOS).save(RESOURCES / "icon.png", optimize=True)


if __name__ == "__main__":
    cracked_print()
    old_scan()
    launch_pad()
    cat()
    icon()
