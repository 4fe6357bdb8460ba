"""Heights for the nodes of a layered graph, after Sugiyama: first an order with few crossings, then straight lines.

Every link joins two neighbouring layers. Both stages are heuristics, and both are deterministic.
"""

from itertools import combinations
from random import Random
from statistics import fmean

_ORDER_STEPS = 60_000  # nodes that all attempts at an order may move together


def heights(layers: list[list[int]], links: list[tuple[int, int]], room: list[float]) -> list[float]:
    """The height of each node. Links go from left to right, and node v needs `room[v]` above and below it."""
    left: list[list[int]] = [[] for _ in room]
    right: list[list[int]] = [[] for _ in room]
    for a, b in links:
        right[a].append(b)
        left[b].append(a)
    layers = _order(layers, left, right)
    y = [0.0] * len(room)
    for layer in layers:
        _settle(layer, [0.0] * len(layer), room, y)
    for sweep in range(max(4, min(60, _ORDER_STEPS // len(room)))):
        for layer in layers[:: 1 if sweep % 2 else -1]:
            wishes = [fmean([y[w] for w in left[v] + right[v]] or [0]) for v in layer]
            _settle(layer, wishes, room, y)
    return y


def _order(start: list[list[int]], left: list[list[int]], right: list[list[int]]) -> list[list[int]]:
    """Sort each layer by the mean rank of its neighbours, to and fro, from several starts. Keep the best."""
    rng = Random(0)
    layers = [list(layer) for layer in start]
    rank = {v: i for layer in layers for i, v in enumerate(layer)}
    best, fewest = start, _crossings(start, right, rank)
    for sweep in range(max(4, min(200, _ORDER_STEPS // len(left)))):
        if not fewest:
            break
        restart = sweep % 6 == 0 and sweep > 0
        behind, ahead = (right, left) if sweep % 2 else (left, right)
        for layer in layers[:: -1 if sweep % 2 else 1]:
            if restart:
                rng.shuffle(layer)
                rank.update((v, i) for i, v in enumerate(layer))
            pull = {v: fmean([rank[w] for w in behind[v]] or [rank[v]]) for v in layer}
            # Of two nodes that are pulled alike, each goes to the side of those that it is about to meet.
            meets = {v: fmean([pull[u] for w in ahead[v] for u in behind[w]] or [pull[v]]) for v in layer}
            layer.sort(key={v: (pull[v], meets[v]) for v in layer}.__getitem__)
            rank.update((v, i) for i, v in enumerate(layer))
        if (crossings := _crossings(layers, right, rank)) < fewest:
            best, fewest = [list(layer) for layer in layers], crossings
    return best


def _crossings(layers: list[list[int]], right: list[list[int]], rank: dict[int, int]) -> int:
    ends = ([r for v in layer for r in sorted(rank[w] for w in right[v])] for layer in layers)
    return sum(a > b for ranks in ends for a, b in combinations(ranks, 2))


def _settle(layer: list[int], wishes: list[float], room: list[float], y: list[float]) -> None:
    """The heights nearest to `wishes` that keep order and room: isotonic regression, by pooling adjacent violators."""
    offsets, top = [], 0.0
    for v in layer:
        offsets.append(top + room[v])
        top += 2 * room[v]
    pools: list[tuple[float, int]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        total, size = wish - offset, 1
        while pools and pools[-1][0] * size > total * pools[-1][1]:
            earlier, count = pools.pop()
            total, size = total + earlier, size + count
        pools.append((total, size))
    shifts = [total / size for total, size in pools for _ in range(size)]
    for v, offset, shift in zip(layer, offsets, shifts, strict=True):
        y[v] = offset + shift
