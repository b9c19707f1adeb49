import errno

import cv2
import numpy as np
import pytest

from inpaint_core.base.errors import explained


def test_opencv_running_out_of_memory_is_explained():
    with pytest.raises(cv2.error) as caught:
        cv2.resize(np.zeros((2, 2, 4)), (2**28, 2**28))
    assert explained(caught.value) == explained(MemoryError()) == explained(OSError(errno.ENOMEM, "No room"))


def test_its_other_errors_are_not_blamed_on_memory():
    with pytest.raises(cv2.error) as caught:
        cv2.resize(np.zeros((0, 0)), (2, 2))
    assert "did not expect" in explained(caught.value)
