from collections import Counter

import pytest

from tests.faults.simulator import simulate


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_no_fault_changes_what_the_market_does(first):
    faults = sum(map(simulate, range(first, first + 20)), Counter())
    struck = {
        "crash while reading",
        "crash before a commit",
        "crash after a commit",
        "zombie fenced",
        "redelivery",
    }
    assert set(faults) >= {*struck, "snapshots"}


def test_a_seed_gives_the_same_run_again():
    assert simulate(4) == simulate(4) != simulate(16)
