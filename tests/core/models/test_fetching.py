"""Downloading, checking and removing the optional models."""

import os
import sys
from email.utils import formatdate
from types import SimpleNamespace

import huggingface_hub
import pytest

from app.cli import main
from inpaint_core import METHODS, InpaintError, inpaint
from inpaint_core.models import fetching, store
from inpaint_core.models.catalogue import LAMA, MIGAN
from inpaint_core.models.fetching import fetch
from tests.hub import SocksProxy, network
from tests.scenes import mixed_mask, photo

REAL_WAITS = fetching.WAITS


def kept():
    return sorted(path.name for path in store.folder().iterdir())


def test_a_method_is_listed_only_while_its_model_is_installed(hub, capsys):
    with pytest.raises(InpaintError, match="lacuna-cli models fetch lama"):
        inpaint(photo(), mixed_mask((96, 128)), "lama")
    assert "lama" not in METHODS and not hub.requests
    assert main(["models", "fetch", "lama"]) == main(["models"]) == 0
    assert "lama" in list(METHODS) and "migan" not in METHODS
    assert [line.split()[4] for line in capsys.readouterr().out.splitlines()[3:5]] == ["installed", "not"]
    assert main(["models", "remove", "lama"]) == 0
    assert "lama" not in METHODS and not kept()


def test_nothing_is_sent_that_names_the_user(hub, monkeypatch):
    monkeypatch.setenv("HF_TOKEN", "made-up")
    list(fetch(LAMA))
    assert "Authorization" not in hub.requests[0]


def test_a_cut_off_download_goes_on_from_where_it_stopped(hub):
    hub.troubles = ["cut", 503]
    list(fetch(LAMA))
    assert store.is_sound(LAMA) and hub.requests[-1]["Range"] not in (None, "bytes=0-")


def test_a_damaged_download_is_fetched_again(hub):
    hub.troubles = ["damage"]
    list(fetch(LAMA))
    assert store.is_sound(LAMA) and len(hub.requests) == 2


@pytest.mark.parametrize(("troubles", "cause"), [(["damage"] * 3, "checksum"), ([403] * 2, "403"), ([500] * 3, "500")])
def test_a_failure_is_named_and_leaves_nothing(hub, troubles, cause):
    hub.troubles = list(troubles)
    with pytest.raises(InpaintError, match=cause):
        list(fetch(LAMA))
    assert not kept()


@pytest.fixture
def waits(hub, monkeypatch):
    """The seconds waited after each request, on a clock that only sleeping moves."""
    slept = {}

    def sleep(seconds):
        slept[len(hub.requests)] = slept.get(len(hub.requests), 0) + seconds

    monkeypatch.setattr(fetching, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: sum(slept.values())))
    monkeypatch.setattr(fetching, "WAITS", REAL_WAITS)
    return slept


def test_it_waits_longer_each_time_until_a_try_brings_something(hub, waits):
    hub.troubles = [503, 503, 503, "cut", 503]
    list(fetch(LAMA))
    assert list(waits.values()) == pytest.approx([1, 2, 4, 1, 2]) and store.is_sound(LAMA)


def test_it_waits_as_long_as_the_hub_asks(hub, waits, monkeypatch):
    monkeypatch.setattr("inpaint_core.models.hub.time", SimpleNamespace(time=lambda: 1e9))
    hub.troubles = [(429, "30"), (503, formatdate(1e9 + 50, usegmt=True)), (429, "soon")]
    stages = {progress.stage for progress in fetch(LAMA) if progress}
    assert list(waits.values()) == pytest.approx([30, 50, 4]) and "Trying again in 30 s" in stages


def test_a_long_pause_is_left_to_the_user(hub, waits):
    hub.troubles = [(429, "3600")]
    with pytest.raises(InpaintError, match="60 min"):
        list(fetch(LAMA))
    assert not waits


@pytest.mark.parametrize("ending", ["gives up", "is cancelled", "is killed"])
def test_a_download_goes_on_the_next_time(hub, ending):
    hub.troubles = ["cut", 503, 503]
    steps = fetch(LAMA)
    if ending == "is cancelled":
        next(progress for progress in steps if progress.stage.startswith("Trying"))
        steps.close()
    else:
        with pytest.raises(InpaintError, match="goes on from here"):
            list(steps)
    (part,) = store.folder().iterdir()
    got = part.stat().st_size
    if ending == "is killed":
        os.utime(part.rename(part.with_name(".lama-0123.part")), (0, 0))
    hub.troubles.clear()
    list(fetch(LAMA))
    assert got and hub.requests[-1]["Range"] == f"bytes={got}-" and kept() == ["lama.onnx"]


def test_what_was_kept_is_dropped_if_it_is_damaged_or_the_model_is_removed(hub):
    store.folder().mkdir()
    for act, left in ((store.remove, []), (lambda model: list(fetch(model)), ["lama.onnx"])):
        (store.folder() / ".lama-kept.part").write_bytes(b"something else")
        act(LAMA)
        assert kept() == left
    assert store.is_sound(LAMA)


def test_it_takes_the_pinned_revision_and_the_newest_only_if_that_is_gone(hub):
    hub.files.pop(f"/{MIGAN.repository}/resolve/{MIGAN.revision}/{MIGAN.file}")
    for model in (LAMA, MIGAN):
        hub.publish(model, network(model.name), "main")
        list(fetch(model))
    assert [path.split("/")[-2] for path in hub.paths] == [LAMA.revision, MIGAN.revision, "main"]


@pytest.fixture
def proxy(hub, monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    huggingface_hub.close_session()  # The client reads the settings as it is made.
    with SocksProxy(hub) as proxy:
        monkeypatch.setenv("ALL_PROXY", f"socks5://127.0.0.1:{proxy.server_address[1]}")
        yield proxy
        proxy.shutdown()
    huggingface_hub.close_session()


def test_it_goes_through_a_socks_proxy(proxy):
    list(fetch(LAMA))
    assert proxy.connections == 1 and store.is_sound(LAMA)


def test_a_proxy_that_cannot_be_used_is_named_with_what_to_do(proxy, monkeypatch):
    monkeypatch.setitem(sys.modules, "socksio", None)
    with pytest.raises(InpaintError, match="pip install socksio"):
        list(fetch(LAMA))
    monkeypatch.setenv("ALL_PROXY", os.environ["ALL_PROXY"].replace("socks5", "socks"))
    with pytest.raises(InpaintError, match="must begin with"):
        list(fetch(LAMA))


def test_a_silent_line_can_be_cancelled(hub):
    hub.troubles = ["silence"]
    steps = fetch(LAMA)
    while not hub.requests:
        next(steps)
    steps.close()
    assert not kept()


def test_a_file_that_went_bad_is_not_run_and_is_fetched_again(hub):
    store.folder().mkdir()
    store.path_of(LAMA).write_bytes(bytes(LAMA.size))
    with pytest.raises(InpaintError, match="damaged"):
        inpaint(photo(), mixed_mask((96, 128)), "lama")
    list(fetch(LAMA))
    assert store.is_sound(LAMA)


def test_a_folder_serves_a_machine_that_is_offline(hub, tmp_path, capsys):
    (stick := tmp_path / "stick" / "deep").mkdir(parents=True)
    (stick / "any name").write_bytes(network("migan"))
    assert main(["models", "fetch", "lama", "--from", str(stick.parent)]) == 1
    assert "holds no copy" in capsys.readouterr().err
    assert main(["models", "fetch", "migan", "--from", str(stick.parent)]) == 0
    assert kept() == ["migan.onnx"] and not hub.requests


@pytest.mark.parametrize("model", [LAMA, MIGAN], ids=lambda model: model.name)
@pytest.mark.parametrize("flaw", [{"reversed_mask": True}, {"tone": 1}, None])
def test_a_model_that_fails_on_the_sample_is_refused(hub, model, flaw):
    hub.publish(model, network(model.name, **flaw) if flaw else b"no network")
    with pytest.raises(InpaintError, match="failed its check"):
        list(fetch(model))
    assert not kept()
