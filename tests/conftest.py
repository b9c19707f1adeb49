import os
import sys
import tempfile
import textwrap

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The user's own models are neither seen nor touched.
_NO_MODELS = tempfile.TemporaryDirectory(prefix="lacuna-models-")
os.environ["LACUNA_MODELS"] = _NO_MODELS.name

# No deadline: an example may be the one that compiles a kernel.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def plugins(monkeypatch, tmp_path):
    """Installs a package: `plugins(source, flat="fill")` adds the function `fill` as the method `flat`."""
    from inpaint_core import methods

    def install(source, **functions):
        folder = tmp_path / "site" / "student-1.0.dist-info"
        folder.mkdir(parents=True)
        (folder / "METADATA").write_text("Name: student\nVersion: 1.0\n")
        lines = [f"{name} = student:{function}\n" for name, function in functions.items()]
        (folder / "entry_points.txt").write_text("".join(["[lacuna.methods]\n", *lines]))
        (folder.parent / "student.py").write_text(textwrap.dedent(source))
        monkeypatch.syspath_prepend(folder.parent)
        methods._plugins.cache_clear()

    yield install
    sys.modules.pop("student", None)
    methods._plugins.cache_clear()


@pytest.fixture
def hub(monkeypatch, tmp_path):
    """A hub with stand-ins for LaMa and MI-GAN, and an empty folder for models."""
    from inpaint_core.models.catalogue import LAMA, MIGAN
    from tests.hub import Hub, network

    monkeypatch.setenv("LACUNA_MODELS", str(tmp_path / "models"))
    hub = Hub(monkeypatch)
    for model in (LAMA, MIGAN):
        hub.publish(model, network(model.name))
    yield hub
    hub.close()


def _install(name, monkeypatch, config):
    """A real model, and no other. It is downloaded once, into build/."""
    from inpaint_core import InpaintError
    from inpaint_core.models.catalogue import MODELS
    from inpaint_core.models.fetching import fetch

    monkeypatch.setenv("LACUNA_MODELS", str(config.rootpath / "build" / "models" / name))
    try:
        list(fetch(MODELS[name]))
    except InpaintError as error:
        if "Cannot download" not in str(error):
            raise
        pytest.skip(str(error))


@pytest.fixture
def dinov2(monkeypatch, pytestconfig):
    _install("dinov2-small", monkeypatch, pytestconfig)


@pytest.fixture
def sam2(monkeypatch, pytestconfig):
    _install("sam2-tiny", monkeypatch, pytestconfig)
