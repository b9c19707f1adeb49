"""Downloading, checking and removing the optional models."""

import pytest

from app.cli import main
from inpaint_core import METHODS, InpaintError, inpaint
from inpaint_core.models import store
from inpaint_core.models.catalogue import LAMA, MIGAN
from inpaint_core.models.fetching import fetch
from tests.hub import network
from tests.scenes import mixed_mask, photo


def kept():
    return sorted(path.name for path in store.folder().iterdir())


def test_a_method_is_listed_only_while_its_model_is_installed(hub, capsys):
    with pytest.raises(InpaintError, match="lacuna-cli models fetch lama"):
        inpaint(photo(), mixed_mask((96, 128)), "lama")
    assert "lama" not in METHODS and not hub.requests
    assert main(["models", "fetch", "lama"]) == main(["models"]) == 0
    assert "lama" in list(METHODS) and "migan" not in METHODS
    assert [line.split()[4] for line in capsys.readouterr().out.splitlines()[2:4]] == ["installed", "not"]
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


@pytest.mark.parametrize(("troubles", "cause"), [(["damage"] * 3, "checksum"), ([403], "403"), ([500] * 3, "500")])
def test_a_failure_is_named_and_leaves_nothing(hub, troubles, cause):
    hub.troubles = list(troubles)
    with pytest.raises(InpaintError, match=cause):
        list(fetch(LAMA))
    assert not kept()


def test_a_silent_line_can_be_cancelled(hub):
    hub.troubles = ["silence"]
    fetching = fetch(LAMA)
    while not hub.requests:
        next(fetching)
    fetching.close()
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
