"""The models that a user may download."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from inpaint_core.base.errors import InpaintError
from inpaint_core.models.dinov2 import Dinov2
from inpaint_core.models.inventors import Inventor, Lama, Migan
from inpaint_core.models.sam2 import Sam2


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
    revision: str
    """The commit that `sha256` was taken from."""
    file: str
    size: int
    sha256: str
    read: Callable[[Path], Loaded]

    @property
    def megabytes(self) -> str:
        return f"{self.size / 1e6:.0f} MB"


SAM2 = Model(
    name="sam2-tiny",
    title="SAM 2.1",
    purpose="Selects a whole object with one click.",
    licence="Apache-2.0",
    repository="facebook/sam2.1-hiera-tiny",
    revision="de431c4043854a71d8101e17995dfe596bf101a5",
    file="model.safetensors",
    size=155_908_064,
    sha256="48c14467e5cf9e51870511feb72c89688e82dd74523142c0538b663e193ac2a7",
    read=Sam2,
)
DINOV2 = Model(
    name="dinov2-small",
    title="DINOv2",
    purpose="Selects large objects, where SAM 2.1 is not installed.",
    licence="Apache-2.0",
    repository="facebook/dinov2-small",
    revision="ed25f3a31f01632728cabb09d1542f84ab7b0056",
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
    revision="c3c0c9e468934d62e79c329e35d82dd09ff8c444",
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
    revision="406830d0fa60666da0071c342ad2fbc8f30c5c64",
    file="migan_pipeline_v2.onnx",
    size=28_079_181,
    sha256="6f1f3530a1a2324b19752018ce756088b07973cda8d7d890034ace5c8a48c40b",
    read=Migan,
)
_ALL: tuple[Model[Any], ...] = (SAM2, DINOV2, LAMA, MIGAN)
MODELS = {model.name: model for model in _ALL}


def model_named(name: str) -> Model[Any]:
    if name not in MODELS:
        raise InpaintError(f"Unknown model {name!r}. The models are: {', '.join(MODELS)}.")
    return MODELS[name]
