"""Synthetic sheets of prints, with their true corners."""

import cv2
import numpy as np

KINDS = ("white lid", "black lid", "bordered", "album", "touching", "table")


def rectangle(x, y, width, height, degrees=0):
    """Corners about a centre, clockwise from the top left one."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, height / 2)
    return corners @ [[cosine, sine], [-sine, cosine]] + (x, y)


def _cut(width, height, rounding, deckle):
    """The paper's shape, with corners of this radius and teeth of this depth."""
    down, across = np.indices((height, width))
    depths = [np.minimum(place, side - 1 - place) for place, side in ((across, width), (down, height))]
    within = np.hypot(*((rounding - depth).clip(0) for depth in depths)) <= rounding
    return np.float32(within & (np.minimum(*depths) >= deckle * np.sin((across + down) / 1.3).clip(0)))


def lay(sheet, photo, corners, border=0, paper=(246, 244, 238), shadow=0.15, rounding=0, deckle=0):
    """Put a print on a float32 sheet. It casts a slight shadow down and to the right."""
    width, height = (round(np.linalg.norm(corners[0] - corners[other])) for other in (1, 3))
    picture = cv2.resize(photo, (width - 2 * border, height - 2 * border), interpolation=cv2.INTER_AREA)
    picture = cv2.copyMakeBorder(picture, *[border] * 4, cv2.BORDER_CONSTANT, value=paper).astype(np.float32)
    own = rectangle(width / 2, height / 2, width, height)
    warp = cv2.getPerspectiveTransform(np.float32(own - 0.5), np.float32(corners - 0.5))
    size = sheet.shape[1::-1]
    cover = cv2.warpPerspective(_cut(width, height, rounding, deckle), warp, size)
    sheet *= 1 - shadow * np.roll(cv2.blur(cover, (3, 3)), (1, 1), (0, 1))[..., None]
    sheet += cover[..., None] * (cv2.warpPerspective(picture, warp, size, borderMode=cv2.BORDER_REPLICATE) - sheet)


def surface(shape, colour, random, texture=0, stretch=(3, 3)):
    """A lid, page or table: unevenly lit, and with a texture whose cells have this height and width."""
    cells = random.normal(0, texture, (shape[0] // stretch[0] + 2, shape[1] // stretch[1] + 2))
    light = random.normal(0, 1.5 + texture, (2, 2))
    planes = [
        cv2.resize(each.astype(np.float32), shape[::-1], interpolation=cv2.INTER_CUBIC) for each in (cells, light)
    ]
    return sum(planes)[..., None] + np.float32(colour)


def scanned(sheet, random):
    noise = random.standard_normal(sheet.shape[:2], np.float32)[..., None]
    return np.rint(cv2.GaussianBlur(sheet, (0, 0), 0.6) + noise).clip(0, 255).astype(np.uint8)


def _scattered(shape, random, margin):
    rows, columns = [(1, 1), (2, 1), (3, 1), (2, 2), (2, 2), (3, 2)][random.integers(6)]
    cell = (np.array(shape[::-1]) - 2 * margin) / (columns, rows)
    for row, column in np.ndindex(rows, columns):
        size = np.array([random.choice([1, 1.33, 1.43, 1.5]), 1])[:: 1 if cell[0] > cell[1] else -1]
        degrees = random.normal(0, random.choice([1, 3, 12]))
        box = np.ptp(rectangle(0, 0, *size, degrees), axis=0)
        zoom = (cell / box).min() * random.uniform(0.7 if rows > 1 else 0.5, 0.97 if rows > 1 else 0.8)
        centre = margin + cell * (column + 0.5, row + 0.5) + (cell - zoom * box) * random.uniform(-0.5, 0.5, 2)
        yield rectangle(*centre, *zoom * size, degrees)


def _touching(shape, random):
    rows, columns = [(2, 1), (2, 2), (3, 2)][random.integers(3)]
    width = shape[1] * random.uniform(0.75, 0.9) / max(columns, 1.3)
    size = np.array([width, width * (1.45 if (rows, columns) == (2, 2) else 1 / 1.45)])
    corner = random.choice([0, 20])
    for row, column in np.ndindex(rows, columns):
        centre = corner + size * (column + 0.5, row + 0.5) + random.normal(0, 1, 2)
        yield rectangle(*centre, *size, random.normal(0, 0.4))


def random_sheet(kind, photos, random, shape=(1000, 720)):
    """An 8-bit sheet of one of `KINDS`, and its prints' corners."""
    height, width = shape
    sheet = surface(shape, [random.uniform(*((5, 35) if kind == "black lid" else (228, 255)))] * 3, random)
    layout = _touching(shape, random) if kind == "touching" else _scattered(shape, random, 45 if kind == "album" else 0)
    if kind == "album":
        colour = [(35, 32, 30), (225, 212, 170), (120, 100, 80), (170, 170, 165)][random.integers(4)]
        inset = random.choice([0, 22])
        sheet[inset:-25, inset:-25] = surface(shape, colour, random, random.uniform(1, 5))[inset:-25, inset:-25]
    if kind == "table":
        sheet = surface(
            shape, random.uniform(0.5, 1.3) * np.array([160, 115, 75]), random, random.uniform(2, 9), (5, 90)
        )
        corners = rectangle(width / 2, height / 2, 0.6 * width, 0.6 * height, random.normal(0, 5))
        layout = [corners + random.uniform(-0.07, 0.07, (4, 2)) * width]
    bordered = kind == "bordered" or (kind != "white lid" and random.random() < 0.3)
    prints = list(layout)
    for corners in prints:
        border = round(bordered * random.uniform(0.035, 0.07) * np.ptp(corners, axis=0).min())
        lay(sheet, photos[random.integers(len(photos))], corners, border, shadow=random.uniform(0.04, 0.25))
    return scanned(sheet, random), [corners.clip(0, (width, height)) for corners in prints]


def back_of_print(random, shape=(400, 600)):
    """Toned paper with a few written lines, and perhaps a stamp, a maker's mark, foxing and a strip of the lid."""
    height, width = shape
    paper = random.uniform(205, 250) + random.uniform(0, 1) * np.array([4, -4, -30])
    page = surface(shape, paper, random, random.uniform(0, 1.5))
    inks = [(30, 35, 110), (25, 25, 25), (130, 130, 130), (170, 165, 160), (120, 60, 150)]

    def write(text, place, size, pen, colour, opacity=1.0):
        cover = cv2.putText(np.zeros(shape, np.uint8), text, place, 6, size, 255, pen, cv2.LINE_AA)
        page[:] += (opacity / 255 * cover)[..., None] * (np.float32(colour) - page)

    if random.random() < 0.4:
        for y, x in np.ndindex(height // 90 + 1, width // 220 + 1):
            write("Made by Velox", (220 * x - 60 * (y % 2), 90 * y + 30), 0.7, 1, (120, 120, 120), 0.15)
    ink = inks[random.integers(len(inks))]
    for line in range(random.integers(1, 6)):
        place = (int(random.integers(30, width // 3)), height // 4 + line * height // 7)
        write("Aunt Rose, Whitby 1952"[: random.integers(6, 23)], place, random.uniform(0.8, 1.6), 2, ink)
    if random.random() < 0.4:
        cv2.circle(page, (width * 3 // 4, height * 3 // 4), height // 8, inks[4], 2)
    for _ in range(random.choice([0, 0, 12])):
        spot = cv2.circle(np.zeros(shape, np.float32), random.integers(0, (width, height)).tolist(), 7, 1, -1)
        page -= cv2.blur(spot, (11, 11))[..., None] * np.float32([8, 16, 30])
    if random.random() < 0.4:
        page = cv2.copyMakeBorder(
            page, *random.integers(0, 45, 4), cv2.BORDER_CONSTANT, value=[random.choice([20.0, 250])] * 3
        )
    return scanned(page, random)
