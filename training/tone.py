"""Train the network behind `restore_tone` on photos faded by `fading.py`.

    python -m training.tone PHOTOS

It sees a print as a bag of pixels, each with a neighbour, and so cannot learn the photos by their layout.
"""

import math

import numpy as np
import torch
from torch import nn

from inpaint_core.retouch.thumbnail import Thumbnail
from inpaint_core.retouch.tone import colour
from training.drawing.fading import Dice, faded, stretched, toned
from training.export import export
from training.loop import parser_for, train
from training.photos import read_photos

BATCH = 64
BAG = 1024  # The pixels behind the quantiles,
PAIRS = 256  # those of them that the network sees,
SCORED = 128  # and those that the loss does.
DEGREE = 4
HEADS = 8
SOUND = 10  # The first prints of a batch,
MONOCHROME = 6  # and the last.
XYZ = torch.tensor([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])
LAB = torch.tensor([[0.0, 116, 0], [500 * 1.3, -500 * 1.3, 0], [0, 200, -200]])  # CIEDE2000 widens a* near grey.


class FadeNetwork(nn.Module):
    def __init__(self):
        super().__init__()
        self.overall = nn.Sequential(nn.Linear(6 * len(colour.QUANTILES) + 9, 96), nn.SiLU())
        self.context = nn.Linear(96, 32)
        self.first = nn.Linear(12, 32)
        self.second = nn.Linear(32, 32)
        self.attention = nn.Linear(32, HEADS)
        self.body = nn.Sequential(nn.Linear(96 + 32 + 12 * HEADS, 128), nn.SiLU(), nn.Linear(128, 128), nn.SiLU())
        self.head = nn.Linear(128, 3 * (DEGREE + 1) + 9 + 2)
        nn.init.zeros_(self.head.weight)
        nn.init.zeros_(self.head.bias)

    def estimate(self, pixels, neighbours, quantiles):
        """A mix, the Bézier points of three curves, and the log-odds that the print has faded and is monochrome."""
        low, high = quantiles[..., 1:2], quantiles[..., -2:-1]
        span = (high - low).clamp(min=0.08)
        ends = torch.cat([low + 0.05, high + 0.05, span], dim=2).log()
        ends = ends + 3 * (ends - ends.mean(dim=1, keepdim=True))
        overall = self.overall(torch.cat([4 * quantiles - 2, 4 * (quantiles - low) / span - 2, ends], 2).flatten(1))
        seen = _pixel_features((pixels - low) / span, (neighbours - pixels) / span)
        hidden = self.second((self.first(seen) + self.context(overall)[:, None]).relu()).relu()
        attended = self.attention(hidden).transpose(1, 2).softmax(dim=2) @ seen
        outputs = self.head(self.body(torch.cat([overall, hidden.mean(dim=1), attended.flatten(1)], dim=1))) / 4
        steps, crosstalk, odds = outputs.split([3 * (DEGREE + 1), 9, 2], dim=1)
        steps = steps.view(-1, 3, DEGREE + 1)
        steps = steps + steps.mean(dim=1, keepdim=True)
        points = torch.cat([steps[..., :1] / 8, steps[..., 1:].exp() / DEGREE], dim=2).cumsum(dim=2)
        crosstalk = crosstalk.view(-1, 3, 3).tanh() * 0.4
        matrix = (torch.eye(3) + crosstalk - crosstalk.mean(dim=2, keepdim=True)) / span.transpose(1, 2)
        return torch.cat([matrix, -matrix @ low], dim=2), points, 8 * odds

    def forward(self, pixels, neighbours, quantiles):
        mix, points, odds = self.estimate(pixels, neighbours, quantiles)
        return mix, _bezier(points, torch.tensor(colour.CURVE_INPUTS, dtype=torch.float32)), odds.sigmoid()


def _pixel_features(levelled, change):
    """A pixel's colour, and how it changes towards its neighbour: shading should change all channels alike."""
    change = change * change.sum(dim=1, keepdim=True).sign()
    change = change / (change.abs().mean(dim=1, keepdim=True) + 0.03)
    chroma = [(values - values.mean(dim=1, keepdim=True)) for values in (levelled, change)]
    features = [3 * levelled - 1.5, (8 * chroma[0]).tanh() * 2, 2 * change - 1, (4 * chroma[1]).tanh() * 2]
    return torch.cat(features, dim=1).transpose(1, 2)


def _bezier(points, values):
    """Beyond 0 and 1 the curve goes straight on, at its mean slope."""
    inside = values.clamp(0, 1)
    terms = (
        math.comb(DEGREE, k) * points[..., k, None] * inside**k * (1 - inside) ** (DEGREE - k)
        for k in range(DEGREE + 1)
    )
    return sum(terms) + (values - inside) * (points[..., -1:] - points[..., :1])


def colour_error(result, truth):
    """For each print, nearly the mean CIEDE2000."""
    result, truth = (
        LAB @ (XYZ @ ((rgb + 0.055) / 1.055).clamp(min=0.01) ** 2.4 + 0.004) ** (1 / 3) for rgb in (result, truth)
    )
    light, a, b = (result - truth).unbind(dim=1)
    chroma = torch.hypot(truth[:, 1], truth[:, 2]) + 1e-3
    hue = torch.atan2(truth[:, 2], truth[:, 1])
    along = (a * hue.cos() + b * hue.sin()) / (1 + 0.045 * chroma)
    across = (b * hue.cos() - a * hue.sin()) / (1 + 0.015 * chroma)
    return ((0.8 * light) ** 2 + along**2 + across**2 + 0.01).sqrt().mean(dim=1)


class Bags:
    """Pixels from random parts of photos. Photos in coloured light are drawn less often, as in a family's shoebox."""

    def __init__(self, photos):
        random = np.random.default_rng(0)
        thumbnails = [Thumbnail.of(photo).colours for photo in photos]
        casts = np.array([np.ptp(np.percentile(small[::4, ::4], 90, axis=(0, 1))) for small in thumbnails])
        self.parts = np.array([self._part(small, random) for small in thumbnails for _ in range(12)])
        self.odds = np.repeat(1 / (1 + (casts / 0.25) ** 3), 12)

    @staticmethod
    def _part(small, random):
        size = np.array(small.shape[:2]) - colour.NEIGHBOUR
        extent = size * random.uniform(0.5, 1, 2)
        y, x = (random.uniform(0, size - extent) + random.random((2 * BAG, 2)) * extent).astype(int).T
        down = random.integers(2, size=len(y)) * colour.NEIGHBOUR
        return np.stack([small[y, x].T, small[y + down, x + colour.NEIGHBOUR - down].T])

    def draw(self, random):
        """BATCH x 3 x (BAG + PAIRS): pixels, then the neighbours of the first few. Most bags mingle two photos."""
        dice = Dice(random, BATCH)
        start = random.integers(BAG)
        chosen = random.choice(len(self.parts), (2, BATCH), p=self.odds / self.odds.sum())
        first, second = self.parts[chosen, :, :, start : start + BAG]
        mingled = random.random((BATCH, 1, BAG)) < dice.chance(0.55) * dice.between(0.1, 0.5)
        pairs = np.where(mingled[:, None], second, first)
        bags = np.concatenate([pairs[:, 0], pairs[:, 1, :, :PAIRS]], axis=2)
        grey = bags.mean(axis=1, keepdims=True)
        turned = dice.between(-0.15, 0.15) * (np.roll(bags, 1, axis=1) - np.roll(bags, -1, axis=1))
        bags = (grey + (bags - grey + turned) * dice.between(0.7, 1.15)).clip(0, 1) * dice.between(0.97, 1.02, 3)
        bags = bags * (1 + dice.between(-0.2, 0.5) * (1 - bags))
        return np.where(dice.chance(0.85), stretched(bags), bags.clip(0, 1))


def draw_inputs(bags, random):
    truth = bags.draw(random)
    sound, fading, grey = np.split(truth, [SOUND, BATCH - MONOCHROME])
    coloured = np.concatenate([sound, faded(fading, random)])
    noise = Dice(random, len(coloured)).between(0, 0.004) * random.standard_normal(coloured.shape, np.float32)
    scans = np.concatenate([(coloured + noise).clip(0, 1), toned(grey, random, PAIRS)])
    quantiles = np.sort(scans[..., :BAG])[..., np.rint(colour.QUANTILES * (BAG - 1)).astype(int)]
    inputs = {"pixels": scans[..., :PAIRS], "neighbours": scans[..., BAG:], "quantiles": quantiles}
    return {name: torch.tensor(values) for name, values in inputs.items()}, torch.tensor(truth[..., :SCORED])


def main():
    options = parser_for(__doc__, colour.WEIGHTS, steps=8000).parse_args()
    network = FadeNetwork()
    bags = Bags(read_photos(options.photos))

    def loss_of(inputs, truth):
        mix, points, odds = network.estimate(**inputs)
        scans = inputs["pixels"][..., :SCORED]
        restored = _bezier(points, mix[..., :3] @ scans + mix[..., 3:])
        restored = restored + 0.9 * (restored.clamp(0, 1) - restored).detach()
        labels = torch.arange(BATCH)[:, None] >= torch.tensor([SOUND, BATCH - MONOCHROME])
        doubts = nn.functional.binary_cross_entropy_with_logits(odds, labels.float(), reduction="none")
        return (colour_error(restored, truth) + 2 * doubts[:, 0])[:-MONOCHROME].mean() + 2 * doubts[:, 1].mean()

    train(network, lambda random: draw_inputs(bags, random), loss_of, options, rate=0.015, uses=3)
    examples = draw_inputs(bags, np.random.default_rng(0))[0]
    export(network, examples, ["mix", "curves", "beliefs"], [0, 2], options.output)


if __name__ == "__main__":
    main()
