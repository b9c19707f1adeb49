"""The optimiser of the small networks."""

import torch


class Muon(torch.optim.Optimizer):
    """Momentum, made orthogonal (Jordan et al. 2024). PyTorch's own takes no convolutions, and is slow on a CPU."""

    def __init__(self, weights, lr, forgetting=0.1, decay=0.02):
        super().__init__(weights, {"lr": lr, "forgetting": forgetting, "decay": decay})

    @torch.no_grad()
    def step(self):
        (group,) = self.param_groups
        for weight in group["params"]:
            momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
            momentum.lerp_(weight.grad, group["forgetting"])
            update = weight.grad.lerp(momentum, 1 - group["forgetting"]).flatten(1)
            update = update / (update.norm() + 1e-9)
            for _ in range(5):
                gram = update @ update.T
                update = 3.4445 * update + (2.0315 * gram @ gram - 4.775 * gram) @ update
            weight.mul_(1 - group["decay"] * group["lr"]).sub_(update.reshape(weight.shape), alpha=group["lr"])
