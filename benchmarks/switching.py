"""What each switch interval costs a thread that waits for the GIL while another holds it in one long call."""

import sys
import threading
import time


def share_spent_waiting(interval):
    """The waiter's processor time over the holder's."""
    sys.setswitchinterval(interval)
    done = threading.Event()
    spent = []

    def wait():
        while not done.is_set():
            time.sleep(0.01)
        spent.append(time.thread_time())

    (waiter := threading.Thread(target=wait)).start()
    start = time.thread_time()
    sum(range(60_000_000))
    held = time.thread_time() - start
    done.set()
    waiter.join()
    return spent[0] / held


if __name__ == "__main__":
    for interval in (0.0001, 0.001, 0.005):
        print(f"| {1000 * interval:g} ms | {100 * share_spent_waiting(interval):.0f} % |")
