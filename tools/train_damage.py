"""Train the network behind `find_damage` on clean photos with synthetic damage.

    python tools/train_damage.py [PHOTO ...]

It uses scikit-image's bundled photos and any that are named, and rewrites inpaint_core/finding/dust/weights.npz.
docs/benchmarks.md lists the photos behind the shipped weights.
"""

import argparse
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
import skimage.data

from inpaint_core.finding import dust as damage
from inpaint_core.finding.dust.candidates import INPUTS, Candidates

BUNDLED = ["astronaut", "brick", "camera", "cat", "coffee", "coins", "grass", "gravel", "page", "rocket", "text"]
SIDE = 256
WIDTHS = (INPUTS, 160, 64, 1)


def clean_tile(photo, random):
    """A piece of a photo at some scale and tone, perhaps lettered, perhaps as soft as a scan."""
    side = int(min(*photo.shape, SIDE * np.exp(random.uniform(0, np.log(max(1.3, min(photo.shape) / 400))))))
    y, x = (random.integers(length - side + 1) for length in photo.shape)
    tile = cv2.resize(photo[y : y + side, x : x + side], (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    tile = np.ascontiguousarray(np.rot90(tile[:, :: random.choice([1, -1])], random.integers(4)))
    for _ in range(random.integers(2, 9) if random.random() < 0.4 else 0):
        tile = tile + lettering(random) * (random.choice([10, 60, 200, 250]) - tile.astype(float))
    tile = (np.rot90(tile, random.integers(4)) / 255) ** np.exp(random.uniform(-0.4, 0.4))
    tile = 255 * (random.uniform(0, 0.1) + tile * random.uniform(0.75, 1.05))
    if random.random() < 0.55:
        tile = cv2.GaussianBlur(tile, (0, 0), random.uniform(0.4, 1.3))
    return (255 - tile if random.random() < 0.4 else tile).clip(0, 255)


def lettering(random):
    """How far each pixel is covered by a line of small print, or by a row of like marks such as a scale or stitches."""
    ink = np.zeros((120, 3 * SIDE), np.uint8)
    signs = random.choice(list("ABEHIKLMSTaeijlnorst0147.,:-' "), 40)
    words = "".join(signs) if random.random() < 0.7 else random.choice(list("|I.-/l")) * 120
    cv2.putText(ink, words, (0, 80), int(random.integers(5)), random.uniform(0.6, 2), 255, int(random.integers(1, 4)))
    ink = cv2.resize(ink, None, fx=1 / 3, fy=1 / 3, interpolation=cv2.INTER_AREA)
    turn = cv2.getRotationMatrix2D((SIDE / 2, 20), random.choice([0, 0, random.uniform(0, 360)]), 1)
    turn[:, 2] += random.uniform((-SIDE / 2, 0), (SIDE / 2, SIDE))
    return cv2.warpAffine(ink, turn, (SIDE, SIDE)) / 255


def dirt(random):
    """How far each pixel is covered by specks, hairs and scratches. They are drawn at four times the size."""
    cover = np.zeros((4 * SIDE, 4 * SIDE), np.uint8)

    def stroke(length, bend, width, heading):
        angles = heading + np.cumsum(random.normal(random.normal(0, bend), bend, max(2, int(length))))
        points = random.uniform(0, 4 * SIDE, 2) + np.cumsum(4 * np.c_[np.cos(angles), np.sin(angles)], axis=0)
        strength = random.uniform(0.15, 1) * np.exp(np.cumsum(random.normal(0, 0.1, len(points))).clip(-1, 0.5))
        for (a, b), value in zip(pairwise(points.astype(int).tolist()), strength, strict=False):
            cv2.line(cover, a, b, int(min(255, 255 * value)), int(width))

    for _ in range(random.integers(3, 50)):
        stroke(random.uniform(1, 4), 0.8, 2 + random.exponential(2.5), random.uniform(0, 7))
    for _ in range(random.integers(4)):
        stroke(random.uniform(5, 60), random.uniform(0.02, 0.2), random.uniform(2, 8), random.uniform(0, 7))
    heading = random.choice([0, np.pi / 2, random.uniform(0, 7)])
    for _ in range(random.integers(7)):
        stroke(4 + random.exponential(20), 0.002, random.uniform(1, 6), heading + random.normal(0, 0.02))
    cover = cv2.resize(cover, (SIDE, SIDE), interpolation=cv2.INTER_AREA) / 255
    return cv2.GaussianBlur(cover, (0, 0), random.uniform(0.2, 0.75))


def scanned(tiles, random):
    """The same grain, sharpening and compression for each tile."""
    grain = cv2.GaussianBlur(random.normal(0, 1, (SIDE, SIDE)), (0, 0), random.uniform(0.2, 0.9))
    grain *= random.exponential(2.5) / grain.std()
    sharpening, quality = max(0, random.uniform(-0.7, 1.2)), int(random.uniform(75, 110))
    for tile in tiles:
        tile = tile + grain
        tile = (tile + sharpening * (tile - cv2.GaussianBlur(tile, (0, 0), 1))).round().clip(0, 255).astype(np.uint8)
        yield cv2.imdecode(cv2.imencode(".jpg", tile, [cv2.IMWRITE_JPEG_QUALITY, min(quality, 100)])[1], 0)


def examples(photos, count, random):
    """Inputs, labels and weights. A pixel counts by its contrast, and only some of the clean ones are kept."""
    shares = np.array([photo.size**0.25 for photo in photos])
    for index in random.choice(len(photos), count, p=shares / shares.sum()):
        tile = clean_tile(photos[index], random)
        clean, dirty = scanned([tile, tile + dirt(random) * (255 - tile)], random)
        found = Candidates(dirty)
        harm = (dirty.astype(int) - clean).ravel()[found.places]
        damaged = (found.contrast > 0) & (harm > np.maximum(6, 0.5 * found.contrast))
        weight = np.minimum(np.abs(found.contrast), 60) / 20
        chance = np.where(damaged, 0.5, np.minimum(1, 0.16 * weight))
        kept = random.random(len(chance)) < chance
        yield (
            found.inputs(0, len(kept))[kept].astype(np.float16),
            damaged[kept],
            (np.where(damaged, 0.2, 0.4) * weight / chance)[kept],
        )


def gradients(parameters, inputs, labels, weights):
    values = [inputs]
    for matrix, biases in zip(parameters[::2], parameters[1::2], strict=True):
        odds = values[-1] @ matrix + biases
        values.append(np.maximum(odds, 0))
    odds = odds[:, 0]
    loss = np.mean(weights * (np.logaddexp(0, odds) - labels * odds))
    slope = (weights * (0.5 + 0.5 * np.tanh(odds / 2) - labels) / len(labels))[:, None].astype(np.float32)
    slopes = []
    for matrix, below in zip(parameters[-2::-2], values[-2::-1], strict=True):
        slopes = [below.T @ slope, slope.sum(axis=0), *slopes]
        if below is not inputs:
            slope = (slope @ matrix.T) * (below > 0)
    return loss, slopes


def train(batches, steps, random):
    """AdamW with a falling rate."""
    parameters = []
    for a, b in pairwise(WIDTHS):
        parameters += [random.normal(0, (1 / a) ** 0.5, (a, b)).astype(np.float32), np.zeros(b, np.float32)]
    means, squares, losses = [0 * p for p in parameters], [0 * p + 1e-4 for p in parameters], []
    for step, batch in zip(range(steps), batches, strict=False):
        loss, slopes = gradients(parameters, *batch)
        rate = 2e-3 * (1 - step / steps)
        for parameter, slope, mean, square in zip(parameters, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.005 * (slope * slope + 1e-16 - square)
            parameter -= rate * (mean / np.sqrt(square) + 0.02 * parameter)
        losses.append(loss)
        if step % 5000 == 0:
            print(f"step {step} of {steps}: loss {np.mean(losses[-5000:]):.4f}", flush=True)
    return parameters


def fresh_batches(photos, random):
    while True:
        inputs, labels, weights = map(np.concatenate, zip(*examples(photos, 1000, random), strict=True))
        for _ in range(3):
            for chosen in np.array_split(random.permutation(len(labels)), len(labels) // 512):
                yield inputs[chosen].astype(np.float32), labels[chosen], weights[chosen]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("photos", nargs="*", type=Path)
    parser.add_argument("--steps", type=int, default=110_000)
    args = parser.parse_args()
    photos = [getattr(skimage.data, name)() for name in BUNDLED] + list(skimage.data.stereo_motorcycle()[:1])
    photos = [cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY) if photo.ndim == 3 else photo for photo in photos]
    photos += [cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in args.photos]
    random = np.random.default_rng(0)
    parameters = train(fresh_batches(photos, random), args.steps, random)
    np.savez(Path(damage.__file__).with_name("weights.npz"), *[p.astype(np.float16) for p in parameters])


if __name__ == "__main__":
    main()
