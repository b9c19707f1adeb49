"""The undamaged photos that damage is drawn on."""

from collections import deque
from pathlib import Path

import cv2

PEOPLE = (Path(__file__).parent / "people.txt").read_text().split()
"""The names of those that show people."""


def read_photos(folder):
    """As 8-bit RGB."""
    return list(named_photos(folder).values())


def named_photos(folder):
    photos = {path.name: cv2.imread(str(path), cv2.IMREAD_COLOR_RGB) for path in sorted(folder.iterdir())}
    return {name: photo for name, photo in photos.items() if photo is not None}


class Scenes:
    """Crops to train on. Those in which a network marked something sound are put in `hard`, and come again."""

    def __init__(self, folder, crop, people_share):
        self.named = named_photos(folder)
        self.photos = list(self.named.values())
        self.people = [self.named[name] for name in PEOPLE if name in self.named] or self.photos
        self.crop = crop
        self.people_share = people_share
        self.hard = deque(maxlen=800)

    def fresh(self, rng):
        photos = self.people if rng.random() < self.people_share else self.photos
        return self.crop(rng, photos[rng.integers(len(photos))])

    def batch(self, rng, size, replayed):
        again = [self.hard[i] for i in rng.integers(len(self.hard), size=replayed)] if len(self.hard) > 99 else []
        return [self.fresh(rng) for _ in range(size - len(again))] + again
