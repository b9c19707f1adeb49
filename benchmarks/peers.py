"""Other people's tools, and ours, as functions of an RGB image and a mask."""

import subprocess
import tempfile
from functools import partial

import cv2
import numpy as np
from PIL import Image

from inpaint_core import inpaint
from inpaint_core.base.box import Box
from inpaint_core.methods import method_named


def telea(image, mask):
    return cv2.inpaint(image, mask.view(np.uint8), 3, cv2.INPAINT_TELEA)


def fsr_fast(image, mask):
    result = np.zeros_like(image)
    known = ~mask
    cv2.xphoto.inpaint(image[..., ::-1] * known[..., None], known * np.uint8(255), result, cv2.xphoto.INPAINT_FSR_FAST)
    return result[..., ::-1]


def pypatchmatch(image, mask):
    from patchmatch import patch_match

    return patch_match.inpaint(image, mask.view(np.uint8), patch_size=3)


def resynthesizer(image, mask):
    from resynthesizer.resynthesizer import getDefaultParams, resynthesize

    settings = getDefaultParams()
    settings.isMakeSeamlesslyTileableHorizontally = settings.isMakeSeamlesslyTileableVertically = 0
    return np.array(resynthesize(Image.fromarray(image), Image.fromarray(mask), settings))


def gmic(image, mask):
    script = "v 0 in.bmp mask.pgm inpaint_matchpatch[0] [1],0,9,10,5,1 round[0] o[0] out.bmp"
    with tempfile.TemporaryDirectory() as folder:
        cv2.imwrite(f"{folder}/in.bmp", image)
        cv2.imwrite(f"{folder}/mask.pgm", mask * np.uint8(255))
        subprocess.run(["gmic", *script.split()], cwd=folder, check=True, capture_output=True)
        return cv2.imread(f"{folder}/out.bmp")


PEERS = {
    f"peer:{peer.__name__.replace('_', '-')}": peer for peer in (telea, fsr_fast, pypatchmatch, resynthesizer, gmic)
}


def _near_hole(peer, image, mask):
    """A peer gets the hole and as much again on each side, as a careful user would give it."""
    box = Box.around(mask).grown(max(100, int(mask.sum() ** 0.5))).intersection(Box.of(mask)).slices
    result = image.copy()
    result[box][mask[box]] = peer(image[box].copy(), mask[box].copy())[mask[box]]
    return result


def filler(name):
    return partial(_near_hole, PEERS[name]) if name in PEERS else partial(inpaint, method=method_named(name).name)
