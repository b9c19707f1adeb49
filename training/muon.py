"""Muon (Jordan et al. 2024), which steps equally far in every direction that the gradient spans."""

import torch

MOMENTUM = 0.9
DECAY = 0.02


class Muon(torch.optim.Optimizer):
    """PyTorch's own takes no convolutions, and always works in a number format that many processors lack.

    In a group that is `relative`, the rate is a step's length as a share of the weights' own, which stays as it is.
    That suits pretrained weights of any size, if batch normalisation follows them.
    """

    def __init__(self, groups, dtype=torch.float32):
        super().__init__(groups, {"lr": 0.0, "relative": False})
        self.dtype = dtype

    @torch.no_grad()
    def step(self):
        for group in self.param_groups:
            for weights in (weights for weights in group["params"] if weights.grad is not None):
                if not self.state[weights]:
                    self.state[weights]["velocity"] = torch.zeros_like(weights)
                velocity = self.state[weights]["velocity"].lerp_(weights.grad, 1 - MOMENTUM)
                ahead = weights.grad.lerp(velocity, MOMENTUM).flatten(1)
                direction = orthogonal(ahead.to(self.dtype)).float().reshape(weights.shape)
                if group["relative"]:
                    length = weights.norm()
                    weights.sub_(direction, alpha=float(group["lr"] * length / (direction.norm() + 1e-9)))
                    weights.mul_(length / weights.norm())
                else:
                    weights.mul_(1 - DECAY * group["lr"]).sub_(direction, alpha=group["lr"])


def orthogonal(matrix):
    """By Newton-Schulz iteration, with the paper's coefficients."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonal(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-9)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), matrix, beta=3.4445)
    return matrix
