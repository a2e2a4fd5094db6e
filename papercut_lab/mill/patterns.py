"""The patterns of a jumbo and of a reel: the best at given values, or all of them.

A *layout* is a tuple of strips, and a strip is its width with its (item, count) pairs. A jumbo's
layout is one strip, of no width, that holds its reels. A reel's is a knapsack of knapsacks: sheets
along each strip, and then strips across the reel (Gilmore and Gomory 1965).
"""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..engine.compiling import kernel
from ..engine.knapsack import Floats, Ints

Counts = tuple[tuple[int, int], ...]
Layout = tuple[tuple[int, Counts], ...]


def counts_of(layout: Layout) -> Counter[int]:
    counts = Counter[int]()
    for _, strip in layout:
        counts.update(dict(strip))
    return counts


def layout_of(strips: Iterable[tuple[int, Mapping[int, int]]]) -> Layout:
    """In one order, and without what is empty."""
    listed = (
        (width, tuple(sorted((i, n) for i, n in held.items() if n))) for width, held in strips
    )
    return tuple(sorted((strip for strip in listed if strip[1]), reverse=True))


def without(layout: Layout, item: int, count: int) -> Layout:
    """With up to `count` fewer of an item."""
    strips = [(width, Counter(dict(held))) for width, held in layout]
    for _, held in reversed(strips):
        taken = min(count, held[item])
        held[item], count = held[item] - taken, count - taken
    return layout_of(strips)


class Roll(NamedTuple):
    """A jumbo or a reel. `lanes` has, for each width of strip, the items that it may hold.

    An item takes `lengths[item]` of a strip's `length`. The strips must fit in `width`.
    """

    width: int
    length: int
    lanes: dict[int, list[int]]
    lengths: dict[int, int]

    def best(self, values: Mapping[int, float]) -> tuple[float, Layout]:
        """The most valuable pattern. It holds something, even if nothing is worth anything."""
        if max(values[i] for i in self.lengths) <= 0:
            item = max(self.lengths, key=values.__getitem__)
            return values[item], self.alone(item, 1)
        strips = {}
        for width, items in self.lanes.items():
            lengths = np.array([self.lengths[i] for i in items])
            worth = np.array([values[i] for i in items], float)
            counts = unbounded(lengths, worth, self.length)
            strips[width] = float(counts @ worth), dict(zip(items, counts.tolist(), strict=True))
        widths, worth = np.array(list(strips)), np.array([value for value, _ in strips.values()])
        across = unbounded(widths, worth, self.width) if self.width else np.ones(1, np.int64)
        return float(across @ worth), layout_of(
            (w, strips[w][1]) for w in np.repeat(widths, across).tolist()
        )

    def alone(self, item: int, most: float = np.inf) -> Layout:
        """As many of one item as fit, up to `most`."""
        width = min(w for w, items in self.lanes.items() if item in items)
        each = self.length // self.lengths[item]
        count = int(min(most, each * (self.width // width if width else 1)))
        return layout_of((width, {item: min(each, count - k)}) for k in range(0, count, each))

    def every(self, most: int) -> list[Layout] | None:
        """One layout for each list of counts, or None if there are more than `most`."""
        strips: list[tuple[int, dict[int, int]]] = []
        for width, items in self.lanes.items():
            fillings = itertools.islice(self._fillings(items, self.length), most + 2)
            strips += [(width, held) for held in fillings if held]
            if len({tuple(held.items()) for _, held in strips}) > most:
                return None
        found: dict[Counts, tuple[int, Layout]] = {(): (0, ())}  # with the narrowest layout
        newest = list(found.values())
        while newest:
            before, newest = newest, []
            for (used, layout), (width, held) in itertools.product(before, strips):
                if used + width <= self.width and (width or not layout):
                    wider = tuple(sorted((*layout, *layout_of([(width, held)])), reverse=True))
                    key = tuple(sorted(counts_of(wider).items()))
                    if key not in found or used + width < found[key][0]:
                        found[key] = used + width, wider
                        newest.append(found[key])
                    if len(found) > most + 1:
                        return None
        return [layout for _, layout in found.values() if layout]

    def table(self, most: int) -> Ints | None:
        """Every pattern of a jumbo as a row of counts, or None if there are more than `most`."""
        fillings = itertools.islice(self._fillings(list(self.lengths), self.length), 1, most + 2)
        rows = [[held.get(i, 0) for i in self.lengths] for held in fillings]
        return np.array(rows, np.int64) if len(rows) <= most else None

    def frames(self, most: int) -> list[list[int]] | None:
        """The ways to fill a reel's width with strips, or None if there are more than `most`."""
        widths = sorted(self.lanes, reverse=True) if self.width else []
        across = self._replace(lengths={width: width for width in widths})
        found = []
        for counts in across._fillings(widths[:-1], self.width) if widths else ():
            strips = list(Counter(counts).elements())
            found.append(strips + widths[-1:] * ((self.width - sum(strips)) // widths[-1]))
            if len(found) > most:
                return None
        return found

    def _fillings(self, items: list[int], room: int) -> Iterator[dict[int, int]]:
        if not items:
            yield {}
            return
        for n in range(room // self.lengths[items[0]] + 1):
            for rest in self._fillings(items[1:], room - n * self.lengths[items[0]]):
                yield ({items[0]: n} if n else {}) | rest


@kernel
def unbounded(lengths: Ints, values: Floats, capacity: int) -> Ints:
    """The knapsack with any number of each item, in a time that need not grow with its capacity.

    A long strip is nearly all of the item b that is worth most for its length. Anything else
    *loses* what b would have earned in its place, and serves only to use up the remainder modulo
    b's length:

        loss[(r + length[i]) mod length[b]] = min over i of loss[r] + what item i loses.

    If the items so found do not fit, the strip is short, and the plain table over its length is
    used.
    """
    size, b = len(lengths), (values / lengths).argmax()
    counts, cycle, rate = np.zeros(size + 1, np.int64), lengths[b], values[b] / lengths[b]
    if rate <= 0:
        return counts[:size]
    loss, last = np.arange(cycle) * rate, np.full(cycle, size)  # item `size` is a unit of waste
    for i in range(size):
        if values[i] > 0 and i != b:
            lost, rings = max(0.0, rate * lengths[i] - values[i]), np.gcd(cycle, lengths[i])
            for r in range(rings):
                for _ in range(2 * (cycle // rings)):
                    after = (r + lengths[i]) % cycle
                    if loss[r] + lost < loss[after]:
                        loss[after], last[after] = loss[r] + lost, i
                    r = after
    room = capacity
    while room >= 0 and room % cycle:
        i = last[room % cycle]
        counts[i] += 1
        room -= lengths[i] if i < size else 1
    if room >= 0:
        counts[b] = room // cycle
        return counts[:size]

    best, last = np.zeros(capacity + 1), np.full(capacity + 1, size)
    for i in range(size):
        for room in range(lengths[i], capacity + 1):
            if best[room - lengths[i]] + values[i] > best[room]:
                best[room], last[room] = best[room - lengths[i]] + values[i], i
    counts[:], room = 0, capacity
    while last[room] < size:
        counts[last[room]] += 1
        room -= lengths[last[room]]
    return counts[:size]
