from inpaint_core import find_cracks
from tests.core.finding.cracks.prints import ACROSS, cracked, line, portrait


def test_a_crack_is_found():
    crack = line(ACROSS, 1)
    assert find_cracks(cracked(portrait(), crack))[crack].mean() > 0.9
