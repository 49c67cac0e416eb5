"""Draws a network that has no coordinates: buses are placed so that distance follows the count of lines."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gridtally.model.messages.grid import FlowsComputed

WIDTH, HEIGHT, MARGIN = 840, 520, 34
LONGEST_LINE, CLEARANCE = 180, 30
# Beyond this a drawing shows nothing, and takes long.
MAX_BUSES = 400
MAX_LABELLED = 60
ROUNDS = 200

Point = tuple[int, int]
Floats = NDArray[np.float64]


class Stroke(NamedTuple):
    """A line, in the direction of its flow."""

    from_bus: int
    to_bus: int
    power_kw: int
    rating_kw: int
    congested: bool


def strokes(flows: FlowsComputed) -> list[Stroke]:
    columns = flows.from_buses, flows.to_buses, flows.flow_kw, flows.rating_kw, flows.congested
    return [
        Stroke(*((one, other) if flow_kw >= 0 else (other, one)), abs(flow_kw), rating_kw, congested)
        for one, other, flow_kw, rating_kw, congested in zip(*columns, strict=True)
    ]


def places(buses: list[int], lines: list[Stroke]) -> dict[int, Point]:
    """By stress majorisation from a classical scaling, so the same network always looks the same."""
    from scipy.sparse.csgraph import shortest_path

    count, index_of = len(buses), {bus: index for index, bus in enumerate(buses)}
    if count < 2:
        return dict.fromkeys(buses, (WIDTH // 2, MARGIN))
    joined = np.zeros((count, count))
    for line in lines:
        joined[index_of[line.from_bus], index_of[line.to_bus]] = 1
    hops = shortest_path(joined, directed=False, unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1

    centring = np.eye(count) - 1 / count
    sizes, axes = np.linalg.eigh(-centring @ hops**2 @ centring / 2)
    scaled = axes[:, [-1, -2]] * np.sqrt(np.maximum(sizes[[-1, -2]], 0))
    # Buses with the same neighbours would otherwise start, and stay, on one spot.
    points = _fitted(_majorised(scaled + _directions(np.arange(count, dtype=float)) / 20, hops))
    if count <= MAX_LABELLED:
        _uncrowd(points, *np.nonzero(joined))
    return {bus: (round(x), round(y)) for bus, (x, y) in zip(buses, points.tolist(), strict=True)}


def _majorised(points: Floats, hops: Floats) -> Floats:
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    spreading = np.linalg.pinv(np.diag(weights.sum(1)) - weights, hermitian=True)
    for _ in range(ROUNDS):
        x, y = points.T
        pulls = weights * hops / np.maximum(np.hypot(x - x[:, None], y - y[:, None]), 1e-9)
        points = spreading @ (pulls.sum(1)[:, None] * points - pulls @ points)
    return points


def _fitted(points: Floats) -> Floats:
    points = points - (points.max(0) + points.min(0)) / 2
    scales = (np.array([WIDTH, HEIGHT]) / 2 - MARGIN) / np.maximum(points.max(0), 1e-9)
    points = points * np.minimum(scales, min(2 * scales.min(), LONGEST_LINE))
    return np.asarray(points + np.array([WIDTH / 2, MARGIN - points[:, 1].min()]))


def _directions(angles: Floats) -> Floats:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _uncrowd(points: Floats, tails: NDArray[np.intp], heads: NDArray[np.intp]) -> None:
    """Move each bus in turn to the least crowded spot nearby, where that is worth the step."""
    around = _directions(np.arange(8) * np.pi / 4) * CLEARANCE
    steps = np.vstack([[0, 0], around / 2, around, 2 * around, 3 * around])
    for bus in [*range(len(points))] * 2:
        spots, costs = np.clip(points[bus] + steps, MARGIN, [WIDTH - MARGIN, HEIGHT - MARGIN]), []
        for spot, step in zip(spots, steps, strict=True):
            points[bus] = spot
            costs.append(_crowding(points, tails, heads) + 2 * np.hypot(*step))
        points[bus] = spots[np.argmin(costs)]


def _crowding(points: Floats, tails: NDArray[np.intp], heads: NDArray[np.intp]) -> float:
    """How near buses lie to lines not their own, to which they would seem to be connected."""
    spans, offsets = points[heads] - points[tails], points[:, None] - points[tails]
    along = np.clip((offsets * spans).sum(2) / np.maximum((spans**2).sum(1), 1), 0, 1)
    gaps = np.linalg.norm(offsets - along[..., None] * spans, axis=2)
    return float((np.maximum(CLEARANCE - gaps, 0) ** 2).sum())
