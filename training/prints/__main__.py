"""Train the network behind `find_prints` on drawn sheets.

python -m training.prints PHOTOS
"""

from functools import partial

import torch

from training.export import export
from training.loop import parser_for, train
from training.photos import read_photos
from training.prints.examples import batch, loss_of
from training.prints.network import PrintNetwork
from training.prints.pictures import pyramid


def main():
    options = parser_for(__doc__, "prints.onnx", 4150).parse_args()
    photos = [pyramid(photo) for photo in read_photos(options.photos)]
    network = PrintNetwork().to(memory_format=torch.channels_last)

    def loss(features, *truths):
        return loss_of(network(features), *truths)

    train(network, partial(batch, photos=photos), loss, options, rate=0.015, uses=2)
    export(network, {"features": torch.zeros(1, 4, 64, 64)}, ["maps", "is_scan"], (2, 3), options.output)


if __name__ == "__main__":
    main()
