"""Remake the icon and the sample photos in resources/ from scikit-image's public-domain photos."""

from pathlib import Path

import cv2
import numpy as np
import skimage.data
from PIL import Image, ImageDraw

from inpaint_core.compare.spoil import damage_mask

RESOURCES = Path(__file__).parent.parent / "resources"


def save_sample(name, photo, mask):
    Image.fromarray(photo).save(RESOURCES / f"{name}.jpg", quality=92, subsampling=0)
    Image.fromarray(mask).save(RESOURCES / f"{name}.mask.png", optimize=True)


def scratched_print():
    grey = cv2.cvtColor(skimage.data.astronaut(), cv2.COLOR_RGB2GRAY)[..., None] / 255
    grey += np.random.default_rng(0).normal(0, 0.012, grey.shape)
    photo = (1 - grey) * (34, 22, 14) + grey * (248, 232, 204)
    damage = (damage_mask("scratches", grey.shape, 12) | damage_mask("dust", grey.shape, 3)).view(np.uint8)
    cover = cv2.GaussianBlur(cv2.erode(damage, np.ones((2, 2), np.uint8)).astype(float), (3, 3), 0.5)[..., None]
    photo += 0.9 * cover * ((250, 246, 236) - photo)
    save_sample("scratched-print", photo.clip(0, 255).astype(np.uint8), cover[..., 0] > 0.03)


def launch_pad():
    photo = skimage.data.rocket()
    mask = np.zeros(photo.shape[:2], np.uint8)
    left = [(310, 128), (304, 150), (302, 345), (283, 356), (283, 402), (262, 404), (262, 426)]
    right = [(402, 426), (402, 368), (384, 342), (341, 335), (340, 150), (332, 128), (320, 120)]
    cv2.fillPoly(mask, [np.array(left + right)], 1)
    save_sample("launch-pad", photo, mask > 0)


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
    scratched_print()
    launch_pad()
    icon()
