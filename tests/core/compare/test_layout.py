import pytest

from inpaint_core.compare.layout import guess_layout


@pytest.mark.parametrize(
    ("files", "chosen", "expected"),
    [
        ("images/a masks/a gt/a", ".", ("images", "masks", "gt")),
        ("images/a masks/a gt/a", "images", ("images", "masks", "gt")),
        ("images/a masks/a masks/b gt/a", "masks", ("images", "masks", "gt")),
        ("masked_images/a Masks/a-mask original_images/a teaser", ".", ("masked_images", "Masks", "original_images")),
        ("set/a set/b set/masks/a", "set", ("set", "set/masks", None)),
        ("set/a set/masks/a set/truth/a", "set", ("set", "set/masks", "set/truth")),
        ("set/a set/a_mask set/a_gt", "set", ("set", "set", "set")),
        ("kodak/a masks/a", ".", ("kodak", "masks", None)),
        ("clean/a masks/a", ".", ("clean", "masks", "clean")),
        ("images/a masks/unrelated", "images", ("images", None, None)),
    ],
)
def test_the_usual_layouts_are_recognised(tmp_path, files, chosen, expected):
    for name in files.split():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"{name}.png").touch()
    assert guess_layout(tmp_path / chosen) == tuple(name and tmp_path / name for name in expected)
