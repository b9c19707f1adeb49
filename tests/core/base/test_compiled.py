import importlib.util
import sys

import numpy as np
import pytest

from inpaint_core.base import kernel_cache

INNER = """
from inpaint_core.base.compiled import bare_kernel

@bare_kernel
def scaled(value, factor={}):
    return value * factor
"""
OUTER = """
from inner import scaled
from inpaint_core.base.compiled import kernel

@kernel
def first(values):
    return scaled(values[0])
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Imports a kernel afresh, as a new process would. It calls one in another file."""
    monkeypatch.setattr(kernel_cache, "CACHE_FOLDER", tmp_path / "cache")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def load(factor=2):
        kernel_cache._ingredients.cache_clear()
        for name, source in (("inner", INNER.format(factor)), ("outer", OUTER)):
            (tmp_path / f"{name}.py").write_text(source)
            spec = importlib.util.spec_from_file_location(name, tmp_path / f"{name}.py")
            monkeypatch.setitem(sys.modules, name, importlib.util.module_from_spec(spec))
            spec.loader.exec_module(sys.modules[name])
        return sys.modules["outer"].first

    return load


@pytest.mark.parametrize(
    "spoil", [lambda code: code[: len(code) // 2], lambda code: code[:900] + bytes(99) + code[999:]]
)
def test_a_damaged_cache_is_rebuilt(start, tmp_path, spoil):
    start()(np.ones(1))
    (stored,) = tmp_path.rglob("*.nbc")
    stored.write_bytes(spoil(stored.read_bytes()))
    for loaded in (False, True):
        first = start()
        assert first(np.ones(1)) == 2
        assert bool(first.stats.cache_hits) == loaded


def test_a_change_to_a_kernel_in_another_file_is_noticed(start):
    assert [start(factor)(np.ones(1)) for factor in (2, 3)] == [2, 3]


def test_a_cache_that_cannot_be_written_does_not_stop_the_kernel(start, tmp_path):
    first = start()
    assert first._disk_cache
    (tmp_path / "cache").rename(tmp_path / "gone")
    (tmp_path / "cache").touch()
    assert first(np.ones(1)) == 2
