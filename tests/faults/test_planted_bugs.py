"""The simulator is worth having only if it finds bugs. Each of these is one that a real system could have."""

import pytest

from gridtally.model.expiring import Expiring
from gridtally.runtime import snapshot
from gridtally.runtime.merge import Merger
from gridtally.runtime.vault import Vault
from gridtally.settlement.service import Settlement
from tests.faults.faulty_log import FaultyWriter
from tests.faults.simulator import Violation, simulate

SEEDS = [seed + 12 * turn for turn in range(8) for seed in (0, 2, 10)]


def outputs_and_positions_commit_apart(patch):
    async def commit(self, entries):
        self.require_epoch()
        for stream, batch in entries.items():
            self.log.append({stream: batch}, from_task=True)
            self.log.may_fail("crash")

    patch.setattr(FaultyWriter, "commit", commit)


def an_old_worker_is_not_fenced(patch):
    patch.setattr(FaultyWriter, "require_epoch", lambda self: None)


def a_snapshot_loses_what_waits_for_another_input(patch):
    restore = snapshot.restore

    def forgetful(task, saved):
        restore(task, saved)
        task.merger.pending = [[] for _ in task.inputs]

    patch.setattr(snapshot, "restore", forgetful)


def a_snapshot_names_old_days_and_does_not_store_them(patch):
    entries = Vault.entries

    async def without_parcels(self, saved):
        written, mark = await entries(self, saved)
        return [each for each in written if not each.key.startswith(b"parcel/")], mark

    patch.setattr(Vault, "entries", without_parcels)


def a_service_forgets_what_it_derives_from_its_state(patch):
    prepare = Settlement.prepare
    patch.setattr(Settlement, "prepare", lambda self: (prepare(self), self._columns.clear()))


def a_join_does_not_wait_for_its_slowest_input(patch):
    patch.setattr(Merger, "frontier", property(lambda self: max(self.frontiers)))


def command_ids_are_not_remembered(patch):
    put = Expiring.put

    def forgetful(self, key, value, day):
        # The way in keeps a lane's number under each id.
        if type(value) is int:
            self.entries.clear()
            self.keys_by_day.clear()
        put(self, key, value, day)

    patch.setattr(Expiring, "put", forgetful)


@pytest.mark.parametrize(
    "plant",
    [
        outputs_and_positions_commit_apart,
        an_old_worker_is_not_fenced,
        a_snapshot_loses_what_waits_for_another_input,
        a_snapshot_names_old_days_and_does_not_store_them,
        a_service_forgets_what_it_derives_from_its_state,
        a_join_does_not_wait_for_its_slowest_input,
        command_ids_are_not_remembered,
    ],
)
def test_the_simulator_catches_a_planted_bug(plant, monkeypatch):
    # The sound code passes, and the auditor's own runs are made with it.
    simulate(0), simulate(2), simulate(10)
    plant(monkeypatch)
    with pytest.raises(Violation):
        list(map(simulate, SEEDS))
