import ctypes
import platform
import threading

import pytest

from inpaint_core.base import threads


def own_stack_bytes():
    libc = ctypes.CDLL(None)
    attributes = ctypes.create_string_buffer(256)
    size = ctypes.c_size_t()
    libc.pthread_getattr_np(ctypes.c_ulong(threading.get_ident()), attributes)
    libc.pthread_attr_getstacksize(attributes, ctypes.byref(size))
    return size.value


@pytest.mark.skipif(platform.system() != "Linux", reason="asks Linux for the size")
def test_the_pool_has_room_for_the_compiler_where_threads_are_small():
    small = 512 * 1024
    previous = threading.stack_size(small)
    threads._pool.cache_clear()
    try:
        assert threads._submit(own_stack_bytes).result() >= 8 << 20
    finally:
        assert threading.stack_size(previous) == small
