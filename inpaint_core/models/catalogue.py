"""The models that a user may download."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from inpaint_core.base.errors import InpaintError
from inpaint_core.models.dinov2 import Dinov2
from inpaint_core.models.inventors import Inventor, Lama, Migan


class Checkable(Protocol):
    def fault(self) -> str | None:
        """What the model gets wrong on a built-in sample; None if nothing."""


Loaded = TypeVar("Loaded", bound=Checkable)


@dataclass(eq=False, kw_only=True)
class Model(Generic[Loaded]):
    name: str
    title: str
    purpose: str
    licence: str
    repository: str
    """On the Hugging Face hub."""
    file: str
    size: int
    sha256: str
    read: Callable[[Path], Loaded]

    @property
    def megabytes(self) -> str:
        return f"{self.size / 1e6:.0f} MB"


DINOV2 = Model(
    name="dinov2-small",
    title="DINOv2",
    purpose="Selects a whole object with one click.",
    licence="Apache-2.0",
    repository="facebook/dinov2-small",
    file="model.safetensors",
    size=88_249_960,
    sha256="ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1",
    read=Dinov2,
)
LAMA = Model[Inventor](
    name="lama",
    title="LaMa",
    purpose="A fill method that invents what the photo lacks.",
    licence="Apache-2.0",
    repository="Carve/LaMa-ONNX",
    file="lama_fp32.onnx",
    size=208_044_816,
    sha256="1faef5301d78db7dda502fe59966957ec4b79dd64e16f03ed96913c7a4eb68d6",
    read=Lama,
)
MIGAN = Model[Inventor](
    name="migan",
    title="MI-GAN",
    purpose="A smaller fill method that invents what the photo lacks.",
    licence="MIT",
    repository="andraniksargsyan/migan",
    file="migan_pipeline_v2.onnx",
    size=28_079_181,
    sha256="6f1f3530a1a2324b19752018ce756088b07973cda8d7d890034ace5c8a48c40b",
    read=Migan,
)
_ALL: tuple[Model[Any], ...] = (DINOV2, LAMA, MIGAN)
MODELS = {model.name: model for model in _ALL}


def model_named(name: str) -> Model[Any]:
    if name not in MODELS:
        raise InpaintError(f"Unknown model {name!r}. The models are: {', '.join(MODELS)}.")
    return MODELS[name]
