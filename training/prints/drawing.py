"""What the drawn sheets are made with. Pictures are float32 RGB from 0 to 255, and sizes are (width, height)."""

import cv2
import numpy as np


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def flat(size, colour):
    return cv2.merge([np.full(size[::-1], level, np.float32) for level in np.broadcast_to(colour, 3)])


def noise(rng, size, cell):
    """Smooth noise of unit spread, whose cells have this width and height."""
    across, down = (np.divide(size, cell) + 2).astype(int)
    return cv2.resize(rng.standard_normal((down, across), np.float32), size, interpolation=cv2.INTER_CUBIC)


def tinted(plane, colour=(1, 1, 1)):
    return cv2.merge([plane * np.float32(level) for level in colour])


def paint(picture, colour, cover):
    """Lay a colour or another picture over this one, in place."""
    over = colour if np.ndim(colour) == 3 else flat(picture.shape[1::-1], colour)
    cover = np.float32(cover)
    picture[:] = cv2.blendLinear(over, picture, cover, 1 - cover)


def polygon(size, points):
    """How much of each pixel it covers."""
    fine = np.zeros((2 * size[1], 2 * size[0]), np.uint8)
    cv2.fillPoly(fine, [np.rint(16 * (2 * np.asarray(points) - 0.5)).astype(np.int32)], 255, shift=4)
    return cv2.resize(fine, size, interpolation=cv2.INTER_AREA) / np.float32(255)


def stroke(size, points, width=1):
    canvas = np.zeros(size[::-1], np.uint8)
    cv2.polylines(canvas, [np.rint(16 * np.asarray(points)).astype(np.int32)], False, 255, width, cv2.LINE_AA, 4)
    return canvas / np.float32(255)


def rectangle(centre, size, degrees=0):
    """Clockwise from the top left corner."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * np.divide(size, 2)
    return corners @ [[cosine, sine], [-sine, cosine]] + centre


def writing(rng, size, lines):
    canvas = np.zeros(size[::-1], np.uint8)
    for _ in range(lines):
        text = "".join(rng.choice(list("aeioumnrstlhgBMS 19 "), rng.integers(4, 22)))
        place = (rng.uniform(0, (0.8, 1)) * size).astype(int).tolist()
        cv2.putText(canvas, text, place, int(pick(rng, 0, 3, 6, 7)), rng.uniform(0.2, 0.5), 255, 1, cv2.LINE_AA)
    return canvas * np.float32(rng.uniform(0.3, 1) / 255)
