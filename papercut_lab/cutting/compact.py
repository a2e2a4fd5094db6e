"""Three ways to write cutting stock as one ordinary MIP, to compare with branch-and-price."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from pyscipopt import Expr, Variable, quicksum

from ..core.clock import Clock
from ..engine.arcs import paths
from ..engine.flows import Arc, Flow
from ..engine.master import Pattern, Solution, Source
from ..engine.scip import MOST_VARIABLES, new_model, solve_mip, too_many
from ..search.listing import if_few
from ..search.route import Search


def assignment(search: Search, demands: list[int]) -> None:
    """Kantorovich's model: `used[b]` opens bar b, and `count[b, i]` pieces of length i go on it."""
    sources, model = search.master.sources, new_model()
    bars = [(s, _enough_bars(source, demands, search.cost)) for s, source in enumerate(sources)]
    if sum(n for _, n in bars) * (len(demands) + 1) > MOST_VARIABLES:
        raise too_many("variables")
    counts: list[tuple[int, list[Variable]]] = []
    for s, n in bars:
        source, previous = sources[s], None
        for _ in range(n):
            search.clock.check()
            used = model.addVar(vtype="B", obj=source.cost)
            count = [model.addVar(vtype="I", ub=piece.limit) for piece in source.pieces]
            filled = quicksum(p.length * x for p, x in zip(source.pieces, count, strict=True))
            model.addCons(filled <= source.length * used)
            if previous is not None:
                model.addCons(used <= previous)
            counts.append((s, count))
            previous = used
    for i, demand in enumerate(demands):
        model.addCons(quicksum(count[i] for _, count in counts) >= demand)

    def collect(value: Callable[[Expr], float]) -> None:
        patterns = (Pattern.of(s, (round(value(x)) for x in count)) for s, count in counts)
        search.offer(Solution(Counter(pattern for pattern in patterns if pattern.counts)))

    solve_mip(model, search.clock, collect, search.prove_rounded)


def _enough_bars(source: Source, demands: list[int], cost: float) -> int:
    """Some best plan uses no more bars of this stock.

    Two bars that are at most half full could be merged, and the plan in hand limits the spending.
    """
    total = sum(p.length * n for p, n in zip(source.pieces, demands, strict=True))
    affordable = cost / source.cost + 1e-6 if source.cost else source.bars
    return int(min(source.bars, 2 * total // source.length + 1, affordable))


def arc_flow(search: Search, demands: list[int]) -> None:
    """Valério de Carvalho's model: a bar is a path from position 0, and a piece is an arc."""
    sources, model = search.master.sources, new_model()
    flows: dict[Arc, Variable] = {}
    made: list[list[Variable]] = [[] for _ in demands]
    for s, source in enumerate(sources):
        entering, leaving = defaultdict(list), defaultdict(list)
        for i, start in _arcs(source, search.clock):
            if len(flows) == MOST_VARIABLES:
                raise too_many("arcs")
            x = model.addVar(vtype="I", ub=demands[i], obj=source.cost if start == 0 else 0)
            flows[Arc(s, i, start)] = x
            leaving[start].append(x)
            entering[start + source.pieces[i].length].append(x)
            made[i].append(x)
        model.addCons(quicksum(leaving.pop(0)) <= source.bars)
        for position, arcs in leaving.items():  # a path may end anywhere
            search.clock.check()
            model.addCons(quicksum(arcs) <= quicksum(entering[position]))
    for arcs, demand in zip(made, demands, strict=True):
        model.addCons(quicksum(arcs) >= demand)

    def collect(value: Callable[[Expr], float]) -> None:
        whole: dict[Flow, float] = {arc: value(x) for arc, x in flows.items()}
        cuts = (paths(s, source, whole) for s, source in enumerate(sources))
        search.offer(Solution(sum(cuts, Counter())))

    solve_mip(model, search.clock, collect, search.prove_rounded)


def _arcs(source: Source, clock: Clock) -> Iterator[tuple[int, int]]:
    """Where each piece can start, if longer pieces come first."""
    reached = {0}
    for i, piece in enumerate(source.pieces):
        starts = sorted(reached)
        for _ in range(piece.limit):
            starts = [start for start in starts if start + piece.length <= source.length]
            if not starts:
                break
            for start in starts:
                clock.check()
                yield i, start
            starts = [end for start in starts if (end := start + piece.length) not in reached]
            reached.update(starts)


def all_patterns(search: Search, demands: list[int]) -> None:
    """Gilmore and Gomory's model with every maximal pattern written out."""
    sources = enumerate(search.master.sources)
    lists = (_maximal_patterns(s, source, search.clock) for s, source in sources)
    if (patterns := if_few(lists, MOST_VARIABLES)) is None:
        raise too_many("patterns")
    search.solve_over(patterns, complete=True)


def _maximal_patterns(s: int, source: Source, clock: Clock) -> Iterator[Pattern]:
    """The patterns to which no piece that is still wanted could be added."""
    pieces = source.pieces
    rest = [0] * (len(pieces) + 1)  # the total length of the pieces from i on
    for i in reversed(range(len(pieces))):
        rest[i] = rest[i + 1] + pieces[i].length * pieces[i].limit
    # Each entry: the next piece, the room, the shortest piece passed over, and the counts.
    stack: list[tuple[int, int, int, tuple[tuple[int, int], ...]]]
    stack = [(0, source.length, source.length + 1, ())]
    while stack:
        clock.check()
        i, room, passed, counts = stack.pop()
        if i == len(pieces) or room < pieces[-1].length:
            if room < passed:
                yield Pattern(s, counts)
            continue
        length, limit = pieces[i].length, pieces[i].limit
        for n in range(min(limit, room // length), -1, -1):
            shortest = passed if n == limit else min(passed, length)
            if room - n * length - rest[i + 1] >= shortest:
                break
            stack.append((i + 1, room - n * length, shortest, (*counts, (i, n)) if n else counts))
