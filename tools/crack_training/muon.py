"""Muon (Jordan et al. 2024), which steps equally far in every direction that the gradient spans."""

import torch

MOMENTUM = 0.9
WEAKEST = 1e-4
"""Directions with less than this share of the strongest one's energy are damped."""


class Muon(torch.optim.Optimizer):
    """PyTorch's own takes no convolutions, and works in a number format that most CPUs lack.

    The rate is the length of a step, as a share of the length of the weights.
    """

    def __init__(self, groups):
        super().__init__(groups, {"lr": 0.0})

    @torch.no_grad()
    def step(self):
        for group in self.param_groups:
            for weights in group["params"]:
                velocity = self.state[weights].setdefault("velocity", torch.zeros_like(weights))
                velocity.lerp_(weights.grad, 1 - MOMENTUM)
                direction = orthogonal(weights.grad.lerp(velocity, MOMENTUM).flatten(1)).view(weights.shape)
                length = weights.norm()
                weights.sub_(direction, alpha=float(group["lr"] * length / direction.norm()))
                weights.mul_(length / weights.norm())  # Batch normalisation follows, so only their direction counts.


def orthogonal(matrix):
    matrix = matrix / matrix.norm()
    energies, axes = torch.linalg.eigh(matrix @ matrix.T)
    return (axes * (energies.clamp(min=0) + WEAKEST * energies[-1]).rsqrt()) @ axes.T @ matrix
