"""Ways in which colour prints fade. Pixels are float32 from 0 to 1, in arrays of prints x 3 x pixels."""

import numpy as np

GAMMA = 2.2


class Dice:
    """Draws one value for each print, or for each of its channels."""

    def __init__(self, random, count):
        self.random = random
        self.count = count

    def between(self, low, high, channels=1):
        low, high = np.reshape(low, (-1, 1)), np.reshape(high, (-1, 1))
        return self.random.uniform(low, high, (self.count, max(channels, len(high)), 1)).astype(np.float32)

    def chance(self, share):
        return self.between(0, 1) < share


def power(values, exponent):
    return np.exp(np.log(np.maximum(values, 1e-6)) * exponent)


def stretched(pixels, tail=0.003):
    """From black to white, by one stretch for all channels."""
    rank = round(tail * pixels.shape[2])
    low = np.sort(pixels.min(axis=1))[:, rank, None, None]
    high = np.sort(pixels.max(axis=1))[:, -1 - rank, None, None]
    return ((pixels - low) / np.maximum(high - low, 0.05)).clip(0, 1)


def _kept_shares(dice, varied):
    """Of each dye. In the dark cyan goes first, and in the light magenta or yellow; some prints have barely begun."""
    kept = dice.between(0.68, 0.98, 3)
    weakest = dice.random.choice(3, dice.count, p=(0.5, 0.25, 0.25))[:, None, None] == np.arange(3)[:, None]
    kept = np.where(weakest, dice.between(0.32, 0.64), kept)
    kept = np.where(varied & dice.chance(0.3), dice.between(0.4, 1, 3), kept)
    return np.where(varied & dice.chance(0.35), 1 - (1 - kept) * dice.between(0.1, 0.9), kept)


def _overlap(dice, amount):
    """How much each dye absorbs in each band. A row adds up to 1, so that grey stays grey."""
    usual = np.float32([[0, 0.12, 0.03], [0.22, 0, 0.1], [0.1, 0.22, 0]])
    matrix = np.eye(3, dtype=np.float32) + usual * amount * dice.between(0.4, 1.6, 9).reshape(-1, 3, 3)
    return matrix / matrix.sum(axis=2, keepdims=True)


def _lose_dye(density, dice, varied):
    overlap = _overlap(dice, (varied & dice.chance(0.6)) * dice.between(0.2, 1.4))
    dyes = np.where(dice.chance(0.5), np.linalg.inv(overlap) @ density, density)
    kept = _kept_shares(dice, varied)
    thin_first = (varied & dice.chance(0.45)) * dice.between(0, 0.9) * (1 - kept) * dice.between(0.6, 1.1, 3)
    lost = thin_first * (1 - np.exp(-np.maximum(dyes, 0) / dice.between(0.5, 1.2)))
    dyes = np.maximum(dyes * (kept + 0.4 * thin_first) - lost, 0.1 * dyes)
    dense_first = (varied & dice.chance(0.2)) * dice.between(0, 0.3, 3)
    return overlap @ (dyes / (1 + dense_first * np.maximum(dyes, 0)))


def _stain(density, dice, varied):
    """Paper goes yellow, and some shadows go brown."""
    yellow = np.float32([[0.02], [0.05], [0.14]]) * dice.between(0.2, 1.7)
    other = dice.between(0, (0.1, 0.16, 0.25)) * dice.between(0, 1.5)
    brown = (varied & dice.chance(0.25)) * dice.between((-0.1, 0, 0), (0.02, 0.2, 0.4))
    base = np.where(varied & dice.chance(0.55), other + yellow * dice.between(0, 0.7), yellow)
    return density + base + brown * density * np.minimum(density, dice.between(0.5, 1.5))


def _scan(light, dice, varied):
    """A scanner's flare, exposure, levels, contrast and saturation."""
    flare = (varied & dice.chance(0.25)) * dice.between(0, 0.05) * dice.between(0.6, 1.2, 3)
    scan = power(light * (1 - flare) + flare, 1 / GAMMA)
    scan = scan * np.where(varied & dice.chance(0.25), dice.between(0.8, 1.1), 1)
    low, high = scan.min(axis=2, keepdims=True), scan.max(axis=2, keepdims=True)
    together = dice.chance(0.8)
    low = np.where(together, low.min(axis=1, keepdims=True), low)
    high = np.where(together, high.max(axis=1, keepdims=True), high)
    levels = (varied & dice.chance(0.35)) * dice.between(0.2, 1.4).clip(0, 1.03)
    scan = (scan + levels * ((scan - low) / np.maximum(high - low, 0.1) - scan)).clip(0, 1)
    styled = varied & dice.chance(0.3)
    scan = power(scan, 1 + styled * dice.between(-0.15, 0.2))
    scan = scan + styled * dice.between(-0.2, 0.4) * scan * (1 - scan) * (2 * scan - 1)
    return scan + styled * dice.between(-0.25, 0.15) * (scan - scan.mean(axis=1, keepdims=True))


def _veil(pixels, dice):
    """A coloured haze over the whole print, and paper of another colour, with the dyes weakened alike."""
    black = dice.between(0.02, 0.3) + dice.between((0, -0.04, -0.06), (0.18, 0.05, 0.1))
    white = dice.between(0.82, 1) - dice.between((0, 0, 0), (0.05, 0.1, 0.22))
    grey = pixels.mean(axis=1, keepdims=True)
    pixels = grey + (pixels - grey) * dice.between(0.6, 1)
    return black + (white - black) * power(pixels, dice.between(0.8, 1.15) * dice.between(0.93, 1.07, 3))


def faded(pixels, random, varied_share=0.65):
    """A print loses dye and yellows. The varied ones also suffer a random choice of other ills, or are veiled."""
    dice = Dice(random, len(pixels))
    varied = dice.chance(varied_share)
    black = np.where(varied, np.exp(dice.between(-5.8, -3.9)), dice.between(0.008, 0.012))
    density = -np.log10(black + (1 - black) * power(pixels, GAMMA))
    density = power(density, dice.between(0.88, 1.16, 3))
    density = _stain(_lose_dye(density, dice, varied), dice, varied)
    scan = _scan(np.exp(np.float32(-np.log(10)) * density), dice, varied)
    return np.where(varied & dice.chance(0.2), _veil(pixels, dice), scan).clip(0, 1).astype(np.float32)


def toned(pixels, random, pairs):
    """Aged monochrome prints. The last `pairs` pixels lie beside the first, so they share their stains."""
    dice = Dice(random, len(pixels))
    grey = power(pixels.mean(axis=1, keepdims=True), dice.between(0.6, 1.3))
    # JPEG keeps colour less sharply than lightness.
    soft = grey.copy()
    bleed = dice.between(0, 0.35) * (grey[..., -pairs:] - grey[..., :pairs])
    soft[..., :pairs] += bleed
    soft[..., -pairs:] -= bleed
    shadows, lights = dice.between((0, -0.01, -0.12), (0.08, 0.01, 0.01)), dice.between((0, 0, -0.25), (0.06, 0, 0))
    middles = dice.between((0, -0.02, -0.4), (0.2, 0.02, 0))
    tint = (shadows + soft * (lights - shadows) + soft * (1 - soft) * middles) * dice.between(0.1, 1.2)
    blotches = random.standard_normal(pixels.shape, np.float32)
    blotches[..., -pairs:] = blotches[..., :pairs] + dice.between(0.1, 0.5) * blotches[..., -pairs:]
    yellowing = power(abs(blotches[:, :1]), dice.between(0.6, 2)) * dice.between((0, 0, 0.5), (0.1, 0.4, 1))
    black, white = dice.between(0, 0.4), dice.between(0.65, 1)
    scan = (black + (white - black) * grey + tint) * (1 - yellowing * dice.between(0, 0.35) ** 2)
    scan = scan + dice.between(0, 0.008) * np.roll(blotches, 1, axis=1)
    return (scan + dice.between(0, 0.005) * random.standard_normal(pixels.shape, np.float32)).clip(0, 1)
