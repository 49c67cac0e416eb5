"""Proportional sharing: what leaves a bus is the same mix as what enters it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import splu

from gridtally.grid.solver.rounding import Indices, rounded_to_sums

# So many sources are solved for at once, which bounds the dense part of the work.
SOURCES_AT_ONCE = 256


class Shares(NamedTuple):
    """A row for each line and each bus with a part in its flow. A line's rows sum to its flow."""

    lines: list[int]
    buses: list[int]
    power_kw: list[int]


def trace(tails: Indices, heads: Indices, flow_kw: Sequence[int], source_kw: Sequence[int]) -> Shares:
    """Whose power each line carries, given its flow from tail to head and what each bus generates.

    With heads and tails exchanged and loads for sources, it tells for whom each line carries power.
    """
    flows, own = np.array(flow_kw, float), np.array(source_kw, float)
    lines = np.flatnonzero(flows)
    if not len(lines):
        return Shares([], [], [])
    senders = np.where(flows > 0, tails, heads)[lines]
    receivers = np.where(flows > 0, heads, tails)[lines]
    sizes, count = np.abs(flows[lines]), len(own)

    # A phase shifter can drive power round a loop that no source feeds, and rounding can leave a kW without
    # one. Such power counts as coming from the bus that sends it.
    graph = sparse.csr_array((sizes, (senders, receivers)), shape=(count, count))
    is_fed = np.zeros(count, bool)
    if own.any():
        is_fed = np.isfinite(dijkstra(graph, indices=np.flatnonzero(own), min_only=True))
    own[~is_fed] = 1
    inflows = sizes * is_fed[receivers]
    through = own + np.bincount(receivers, inflows, count)

    passed_on = sparse.csc_array((inflows / through[receivers], (receivers, senders)), shape=(count, count))
    mixing = splu(sparse.csc_array(sparse.eye_array(count) - passed_on))
    sources, found = np.flatnonzero(own), []
    for first in range(0, len(sources), SOURCES_AT_ONCE):
        chosen = sources[first : first + SOURCES_AT_ONCE]
        fresh = np.zeros((count, len(chosen)))
        fresh[chosen, np.arange(len(chosen))] = own[chosen] / through[chosen]
        parts = mixing.solve(fresh)[senders] * sizes[:, None]
        rows, columns = np.nonzero(parts > 1e-4)
        found.append((rows, chosen[columns], parts[rows, columns]))
    rows, buses, parts = map(np.concatenate, zip(*found, strict=True))
    power_kw = rounded_to_sums(parts, rows, sizes)
    order = np.lexsort((buses, rows))
    order = order[power_kw[order] > 0]
    return Shares(lines[rows[order]].tolist(), buses[order].tolist(), power_kw[order].tolist())
