"""Plain models of the families that cut bars. They have only the rules that the benchmarks use.

Each builds its MIP, and gives a function that reads the plan.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from peers import first_fit_decreasing
from plain_model import Model

Reader = Callable[[], dict[str, Any]]


def _enough(problem: Any, bar: Any) -> int:
    """A tenth more bars than first-fit decreasing takes."""
    order = Counter[int]()
    for item in problem.items:
        order[item.length + problem.kerf] += item.demand
    return math.ceil(1.1 * len(first_fit_decreasing(order, bar.length + problem.kerf)))


def _bar(m: Model, problem: Any, bar: Any) -> tuple[Any, dict[str, Any], Any]:
    """Whether it is used, its counts by name, and their length with the kerfs (Kantorovich)."""
    used, kerf = m.whole(1, bar.price), problem.kerf
    counts = {i.name: m.whole(min(i.demand, bar.length // i.length)) for i in problem.items}
    filled = m.total((i.length + kerf) * counts[i.name] for i in problem.items)
    m.add(filled <= (bar.length + kerf) * used)
    return used, counts, filled


def _exactly(m: Model, problem: Any, bars: list[tuple[Any, dict[str, Any]]]) -> Reader:
    for item in problem.items:
        m.add(m.sum(counts[item.name] for _, counts in bars) == item.demand)
    return lambda: {
        "cuts": [{"stock": bar.name, "pieces": cut} for bar, x in bars if (cut := m.nonzero(x))]
    }


def cutting(m: Model, problem: Any) -> Reader:
    """Few patterns: a slot for each, as many as items and two more. A bar outweighs them all."""
    (bar,), items = problem.stock, problem.items
    limits, most = {i.name: bar.length // i.length for i in items}, max(i.demand for i in items)
    slots = [m.repeated(most, limits, 1, len(items) + 3) for _ in range(len(items) + 2)]
    for slot in slots:
        m.add(m.sum(i.length * slot.counts[i.name] for i in items) <= bar.length)
        m.add(m.sum(i.length * slot.made[i.name] for i in items) <= bar.length * slot.times)
    for item in items:
        m.add(item.demand <= m.sum(slot.made[item.name] for slot in slots) <= problem.most_of(item))
    return lambda: {
        "cuts": [
            {"stock": bar.name, "times": m[slot.times], "pieces": m.nonzero(slot.counts)}
            for slot in slots
            if m[slot.times] and m.nonzero(slot.counts)
        ]
    }


def leftovers(m: Model, problem: Any) -> Reader:
    """A count for each item on each bar, and whether its offcut is kept."""
    bars = []
    for bar in problem.stock:
        for _ in range(bar.available or _enough(problem, bar)):
            used, counts, filled = _bar(m, problem, bar)
            keep, saved = m.whole(1), m.amount(problem.kerf)  # a full bar needs no last cut
            loss, kept = m.amount(cost=problem.loss_cost), m.amount(cost=problem.leftover_cost)
            m.add(filled - saved + loss + kept == bar.length * used)
            m.add(saved <= problem.kerf * (used - keep))
            m.add(loss <= problem.max_loss * (used - keep))
            m.add(kept >= problem.min_leftover * keep)
            m.add(kept <= bar.length * keep)
            bars.append((bar, counts))
    return _exactly(m, problem, bars)


def tardiness(m: Model, problem: Any) -> Reader:
    """A count for each item on each bar, in cutting order, and a big M for being late."""
    (bar,), horizon = problem.stock, sum(item.demand for item in problem.items)
    late, now, bars = {i.name: m.amount(cost=i.weight) for i in problem.items}, 0, []
    for _ in range(_enough(problem, bar)):
        counts = _bar(m, problem, bar)[1]
        now = m.total([*counts.values(), now])
        for item in problem.items:
            holds, due = m.whole(1), float(item.due)
            m.add(counts[item.name] <= min(item.demand, bar.length // item.length) * holds)
            m.add(late[item.name] >= now - due - (horizon - due) * (1 - holds))
        bars.append((bar, counts))
    return _exactly(m, problem, bars)


def saw_cycles(m: Model, problem: Any) -> Reader:
    """An arc flow for each height of stack."""
    (bar,), lengths = problem.stock, {item.name: item.length for item in problem.items}
    flows = {
        h: m.arc_flow(bar.length, lengths, h * bar.price + problem.cycle_cost, problem.piece_cost)
        for h in range(1, problem.max_stack + 1)
    }
    for item in problem.items:
        m.add(m.sum(h * made[item.name] for h, (made, _) in flows.items()) >= item.demand)
    return lambda: {
        "cuts": [
            {"stock": bar.name, "stack": h, "pieces": pieces}
            for h, (_, read) in flows.items()
            for pieces in read()
        ]
    }


def modes(m: Model, problem: Any) -> Reader:
    """A count for each mode, and an arc flow for each stock."""
    builds, needs, readers = {}, defaultdict[str, Any](lambda: defaultdict(list)), {}
    for product in problem.products:
        for mode in product.modes:
            builds[product.name, mode.name] = count = m.whole()
            for part in mode.pieces:
                needs[part.stock][part.length].append(part.count * count)
        m.add(m.sum(builds[product.name, mode.name] for mode in product.modes) == product.demand)
    for bar in (bar for bar in problem.stock if bar.name in needs):
        lengths = {length: length for length in needs[bar.name]}
        made, readers[bar.name] = m.arc_flow(bar.length, lengths, bar.price, 0)
        for length, terms in needs[bar.name].items():
            m.add(made[length] == m.sum(terms))
    return lambda: {
        "builds": [
            {"product": p, "mode": k, "count": n} for (p, k), n in m.nonzero(builds).items()
        ],
        "cuts": [
            {"stock": name, "pieces": [{"length": x, "count": n} for x, n in pieces.items()]}
            for name, read in readers.items()
            for pieces in read()
        ],
    }
