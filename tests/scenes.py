"""Small pictures and masks, made in code."""

import cv2
import numpy as np
import skimage.data

from inpaint_core.base.arrays import convert


def photo(height=96, width=128):
    """A piece of a real photo, with edges and texture."""
    return np.ascontiguousarray(skimage.data.astronaut()[30:, 130:][:height, :width])


def noise(shape, dtype=np.uint8, seed=0):
    return convert(np.random.default_rng(seed).random(shape, np.float32), dtype)


def box_mask(shape, x, y, width, height):
    mask = np.zeros(shape[:2], bool)
    mask[y : y + height, x : x + width] = True
    return mask


def mixed_mask(shape):
    """A wide hole, a scratch that runs into it, and a speck."""
    mask = box_mask(shape, 70, 30, 30, 30).view(np.uint8)
    cv2.line(mask, (4, 80), (75, 50), 1, 2)
    mask[8:11, 10:13] = 1
    return mask.view(bool)


def horizon(height=96, width=128):
    """Light above, dark below."""
    image = np.full((height, width, 3), (200, 210, 230), np.uint8)
    image[height // 2 :] = 40, 80, 30
    return image


def psnr(a, b):
    return 10 * np.log10(255**2 / max(np.mean(np.square(a.astype(float) - b)), 1e-9))


def pasted(image, steps):
    image = image.copy()
    for step in steps:
        x, y, width, height = step.box
        image[y : y + height, x : x + width] = step.pixels
    return image


def mutations(data, count):
    """Seeded copies with a few bytes changed, some of them cut short."""
    random = np.random.default_rng(0)
    for _ in range(count):
        changed = bytearray(data)
        for place in random.integers(len(data), size=random.integers(1, 4)):
            changed[place] = random.choice([0, 255, random.integers(256)])
        yield bytes(changed[: random.integers(len(data))] if random.random() < 0.2 else changed)


def dusty(height=300, width=380):
    """A soft photo, the same with light specks and a hair on it, and where they lie."""
    clean = cv2.GaussianBlur(photo(height, width), (0, 0), 1) // 4 * 3 + noise((height, width, 1)) // 64
    dust, random = np.zeros((height, width), np.uint8), np.random.default_rng(0)
    for x, y in random.integers(8, (width - 8, height - 8), (60, 2)).tolist():
        cv2.circle(dust, (x, y), 1, 1, -1)
    cv2.ellipse(dust, (width - 90, 90), (50, 30), 20, 0, 120, 1)
    cover = cv2.GaussianBlur(dust.astype(np.float32), (0, 0), 0.5)[..., None]
    return clean, (clean + cover * (255 - clean)).astype(np.uint8), dust > 0


def scan_of_two():
    """Two prints on a white lid, the second askew, and the prints."""
    prints = photo(240, 300) // 4 * 3, np.ascontiguousarray(skimage.data.coffee()[40:340, 150:370]) // 4 * 3
    scan = np.full((460, 680, 3), 245, np.uint8)
    scan[50:290, 30:330] = prints[0]
    warp = cv2.getRotationMatrix2D((110, 150), 6, 1) + np.array([(0, 0, 400), (0, 0, 45)])
    cv2.warpAffine(prints[1], warp, (680, 460), scan, borderMode=cv2.BORDER_TRANSPARENT)
    return scan, prints


def scratched_wall():
    """A photo of bricks that run diagonally, and a mask of three scratches across them."""
    turned = cv2.warpAffine(skimage.data.brick(), cv2.getRotationMatrix2D((256, 256), 45, 1), (512, 512))
    image = turned[156:356, 156:356].copy()
    return image, np.any([box_mask(image.shape, 20, y, 160, 3) for y in (60, 100, 140)], axis=0)


def trivially_filled(image, mask):
    """Each masked pixel copied from the one above it: the score that any bound on quality must exceed."""
    image = image.copy()
    for y in range(1, len(image)):
        image[y][mask[y]] = image[y - 1][mask[y]]
    return image


def cracked():
    """A soft photo, and the same with one crack that wanders from (40, y) to (360, y)."""
    clean = cv2.GaussianBlur(photo(300, 380), (0, 0), 1.2) // 3 * 2 + noise((300, 380, 1)) // 50
    xs = np.arange(40, 361, 4)
    path = np.c_[xs, 200 + np.cumsum(np.random.default_rng(3).normal(0, 1.6, len(xs)))].astype(np.int32)
    cover = cv2.GaussianBlur(cv2.polylines(np.zeros((300, 380), np.float32), [path], False, 1, 2), (0, 0), 0.6)
    return clean, np.uint8(clean + cover[..., None] * (240 - clean)), path


def cat_on_grass():
    """A cat's face, cut out and laid on a lawn, and its mask."""
    lawn = np.uint8(cv2.resize(skimage.data.grass(), (640, 480))[..., None] * np.float32((0.45, 0.75, 0.3)))
    cat = cv2.ellipse(np.zeros((480, 640), np.uint8), (330, 260), (110, 90), 0, 0, 360, 1, -1) > 0
    np.copyto(
        lawn[165:355, 210:450],
        cv2.resize(skimage.data.chelsea()[:, 30:350], (240, 190)),
        where=cat[165:355, 210:450, None],
    )
    return lawn, cat
