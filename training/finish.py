"""Train the network that tells spots, hairlines and cracks from a picture's own details.

python -m training.finish PHOTOS
"""

from collections import deque

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits, interpolate, pixel_shuffle

from inpaint_core.finding.spots.features import features
from training.drawing.cracks import damaged
from training.drawing.decoys import bordered
from training.drawing.dust_decoys import eyes, lights
from training.drawing.faces import faces_in, peopled
from training.drawing.ornaments import ornamented
from training.drawing.prints import SIDE, cropped, grown, magnified
from training.drawing.sheet import blur, clouds, spread
from training.drawing.spots import crazed, spotted
from training.export import export
from training.loop import parser_for, train
from training.photos import Scenes
from training.resnet import BORROWED, ResNetUNet

FRESH, REPLAYED, MIRRORED = 6, 2, 6
"""Of a batch: new scenes, hard scenes with new damage, and recent examples seen in a mirror."""
FEATURES, MAPS = 5, 4
FACE_SHARE = 0.25
MAGNIFIED_SHARE = 0.18
"""These show the damage as a close-up of a small print does: wide and soft."""
LEAST_CONTRAST = 0.016
"""Damage that is fainter than this counts neither way."""


class FinishNetwork(ResNetUNet):
    """From `features` to the log-odds of a spot, a line of damage, an ornament and a facial feature at each pixel.

    Beside a bias, it answers with a weight for each measure of contrast, so that outlines come from the picture.
    """

    def __init__(self):
        super().__init__(FEATURES, (64, 48, 32, 16))
        self.head = nn.Conv2d(16, 6 * MAPS, 3, padding=1)
        self.head.bias.data = torch.tensor([-4.0] * 4 * MAPS + [0.0] * 2 * MAPS)

    def forward(self, planes):
        bias, fine, broad = self.head(self.decoded(planes)).split([4 * MAPS, MAPS, MAPS], 1)
        fine, broad = (interpolate(weights, scale_factor=2.0).float() for weights in (fine, broad))
        return pixel_shuffle(bias, 2).float() + fine * planes[:, 1:2] + broad * planes[:, 2:3]


def scene(rng, photo, faces):
    """A crop as grey from 0 to 1; its hue as red and blue less green; the cover of its ornaments and of its faces."""
    crop, parts = cropped(rng, photo), np.zeros((SIDE, SIDE), np.float32)
    if any(photo is face.photo for face in faces):
        parts = None  # It may show a face, whose place is not known.
    elif rng.random() < FACE_SHARE:
        crop, parts = peopled(rng, crop, faces)
    grey = crop @ np.float32(rng.dirichlet((1.5, 2, 1.5)))
    low, high = np.percentile(grey[::4, ::4], (1, 99))
    grey += ((grey - low) / max(high - low, 0.35) - grey) * max(0, rng.uniform(-0.6, 1.15))
    if rng.random() < 0.1 and not np.any(parts):
        parts = None
        grey = (eyes(255 * grey, rng), lights(255 * grey, rng), 255 - 255 * grey)[
            rng.choice(3, p=(0.4, 0.2, 0.4))
        ] / 255
    grey, ornaments = np.float32(grey).clip(0, 1), np.zeros((SIDE, SIDE), np.float32)
    for _ in range(rng.choice(3, p=(0.5, 0.4, 0.1))):
        grey, cover = ornamented(rng, grey)
        ornaments = np.maximum(ornaments, cover)
    return grey.clip(0, 1), crop[..., ::2] - crop[..., 1:2], ornaments, parts


def printed(rng, grey):
    """As a soft, flat print with grain; the same without the grain; and its black and white."""
    if rng.random() < 0.65:
        grey = blur(grey, spread(rng, 0.4, 1.7))
    black, white = 0.38 * rng.random() ** 1.8, 1 - 0.42 * rng.random() ** 1.4
    grey = black + (white - black) * grey.clip(0, 1) ** spread(rng, 0.6, 1.6)
    if rng.random() < 0.2:
        grey = grey + (grey - blur(grey, rng.uniform(1, 3))) * rng.uniform(0.3, 1.5)
    if rng.random() < 0.08:
        grey = bordered(rng, grey, white)
    grain = clouds(rng, SIDE, spread(rng, 1, 3.5)) * spread(rng, 0.0015, 0.022)
    return np.float32(grey + grain + clouds(rng, SIDE, spread(rng, 6, 30)) * spread(rng, 0.001, 0.012)), black, white


def scanned(rng, grey, hue):
    """8-bit RGB. The print is toned, and `hue` is added to that."""
    if rng.random() < 0.2:
        grey = grey + (grey - blur(grey, rng.uniform(0.8, 1.6))) * rng.uniform(0.3, 1.4)
    grey = grey + rng.standard_normal(grey.shape, np.float32) * spread(rng, 0.001, 0.008)
    toning = np.float32((rng.uniform(-0.1, 0.4), rng.uniform(-0.55, 0.1))) * rng.random()
    hue = hue + (grey * (rng.uniform(1, 1.8) - grey))[..., None] * toning
    hue = hue + np.dstack([clouds(rng, SIDE, spread(rng, 3, 20)) for _ in range(2)]) * spread(rng, 0.0005, 0.008)
    red, blue = cv2.split(np.float32(hue * (rng.random() < 0.72)))
    green = np.float32(grey - 0.3 * red - 0.11 * blue)
    levels = np.uint8((255 * cv2.merge([green + blue, green, green + red]) + 0.5).clip(0, 255))
    if rng.random() < 0.6:
        stored = cv2.imencode(".jpg", levels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(60, 97))])[1]
        levels = cv2.imdecode(stored, cv2.IMREAD_COLOR)
    return cv2.cvtColor(levels, cv2.COLOR_BGR2RGB)


def target(cover, change, faintest):
    """The pixels that something covers, and their weights: 0 where it is too faint to be seen."""
    marked = (cover > 0.22 * grown(cover, 5)) & (cover > 0.05)
    hidden = (grown(np.uint8(marked), 3) > 0) & (grown(change * marked, 5) < faintest)
    return np.float32(marked & ~hidden), np.float32(~hidden)


def example(rng, scene):
    """The features, then the four maps, then their weights."""
    grey, colour, ornaments, parts = scene
    sound, black, white = printed(rng, grey)
    hue = blur(colour, 0.8) * rng.uniform(0.15, 1) * (rng.random() < 0.25)
    grey, lines, spots = sound, np.zeros_like(sound), np.zeros_like(sound)
    for _ in range(rng.choice(3, p=(0.45, 0.4, 0.15))):
        grey, cover = np.float32(damaged(rng, grey, black, white, soft=rng.random() < 0.7))
        lines = np.maximum(lines, cover)
    if rng.random() < 0.35:
        grey, cover = np.float32(crazed(rng, grey, white))
        lines = np.maximum(lines, cover)
    cracked = grey
    hue = hue * (1 - lines.clip(0, 1))[..., None] + (grey - sound)[..., None] * np.float32(rng.normal(0, 0.08, 2))
    for _ in range(rng.choice(4, p=(0.3, 0.35, 0.25, 0.1))):
        grey, added, cover = spotted(rng, grey, white)
        hue, spots = hue + added, np.maximum(spots, cover)
    if rng.random() < MAGNIFIED_SHARE:
        zoom = rng.uniform(1.3, 2.6)
        pictures = grey, hue, cracked, sound, spots, lines, ornaments
        grey, hue, cracked, sound, spots, lines, ornaments = (magnified(np.float32(each), zoom) for each in pictures)
        parts = None if parts is None else magnified(parts, zoom).clip(0, 1)
    softness = spread(rng, 0.3, 1.3)
    faintest = LEAST_CONTRAST + blur(np.abs(sound - blur(sound, 2)), 3)
    layers = (spots, grey - cracked), (lines, cracked - sound), (ornaments, sound - blur(sound, 3))
    maps, weights = zip(
        *(target(blur(c, softness), np.abs(blur(d, softness)), faintest) for c, d in layers), strict=True
    )
    maps = *maps, np.zeros_like(sound) if parts is None else parts
    planes = features(scanned(rng, blur(grey, softness), hue))
    # Marking a bold detail of the picture is the worst mistake; and a chip of a crack may well be called a spot.
    damage = grown(np.maximum(maps[0], maps[1]), 3)
    caution = 1 + (1 - damage) * (np.abs(planes[2]) + 2 * maps[2] + 3 * maps[3])
    weights = (
        weights[0] * caution * (1 - 0.8 * maps[1]),
        weights[1] * caution * (1 - 0.8 * maps[0]),
        weights[2] * (0.5 + damage),
        np.full_like(sound, parts is not None),
    )
    return np.float32([*planes, *maps, *weights])


def loss_of_maps(logits, maps, weights):
    found = logits.sigmoid() * weights.clamp(max=1)
    axes = 0, 2, 3
    dice = 1 - (2 * (found * maps).sum(axes) + 1) / (found.sum(axes) + maps.sum(axes) + 1)
    entropy = binary_cross_entropy_with_logits(logits, maps, weights, reduction="none").mean(axes)
    return entropy @ torch.tensor([10.0, 4, 2, 2]) + dice @ torch.tensor([1.2, 0.8, 0.5, 0.4])


def main():
    options = parser_for(__doc__, "finish.onnx", 5800).parse_args()
    network = FinishNetwork().load_pretrained()
    scenes, recent = Scenes(options.photos, lambda rng, photo: scene(rng, photo, faces), 0.2), deque(maxlen=900)
    faces = faces_in(scenes.named)

    def draw(rng):
        batch = scenes.batch(rng, FRESH, REPLAYED)
        examples = [example(rng, one) for one in batch]
        recent.extend(examples)
        examples += [recent[index][..., ::-1] for index in rng.integers(len(recent), size=MIRRORED)]
        return batch, torch.from_numpy(np.float32(examples))

    def loss_of(batch, examples):
        planes, maps, weights = examples.split([FEATURES, MAPS, MAPS], 1)
        logits = network(planes.contiguous(memory_format=torch.channels_last)).contiguous()
        false_marks = logits[:FRESH, :2].detach().sigmoid() ** 2 * (weights[:FRESH, :2] - 1).clamp(min=0)
        scenes.hard.append(batch[int(false_marks.sum((1, 2, 3)).argmax())])
        with torch.autocast("cpu", enabled=False):
            return loss_of_maps(logits, maps, weights)

    train(network, draw, loss_of, options, rate=0.012, borrowed=BORROWED, borrowed_rate=0.0025)
    export(network, {"features": torch.zeros(1, FEATURES, 64, 64)}, ["logits"], (2, 3), options.output)


if __name__ == "__main__":
    main()
