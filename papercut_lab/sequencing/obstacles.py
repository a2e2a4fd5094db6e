"""Saying why a lot list cannot be sequenced."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from ..core.exact import shown
from ..core.words import counted
from .graph import Graph
from .problem import Sequencing

NO_ORDER = (
    "The forbidden changes leave no order that takes in every lot, though no one product is to "
    "blame. Allow another change, or add a lot of a product that can stand between the others."
)


def cannot_split(problem: Sequencing) -> str:
    for name, order in (problem.tonnage or {}).items():
        least, most = problem.lot_range(name)
        if least > most:
            return (
                f"{shown(order.tonnes)} tonnes of {name!r} cannot be split into lots of "
                f"{shown(order.least)} to {shown(order.greatest)}."
            )
    return ""


def obstacle(graph: Graph) -> str:
    """A sentence about a reason that simple counting can find, if there is one."""
    allowed = np.isfinite(graph.cost)
    return (
        _crowded(graph, allowed, "after")
        or _crowded(graph, allowed.T, "before")
        or _cut_off(graph, allowed)
    )


def _crowded(graph: Graph, allowed: np.ndarray, side: str) -> str:
    """Each lot needs a neighbour of its own. Where a matching fails, Hall's theorem says why."""
    size = len(graph)
    source, sink = 2 * size, 2 * size + 1
    room = np.zeros((2 * size + 2, 2 * size + 2), np.int32)
    room[source, :size], room[size:source, sink] = graph.least, graph.most
    room[:size, size:source] = allowed * (graph.most.sum() + 1)
    flow = maximum_flow(csr_array(room), source, sink)
    if flow.flow_value == graph.least.sum():
        return ""
    reached = breadth_first_order(csr_array(room - flow.flow.toarray() > 0), source)[0]
    crowd = np.sort(reached[reached < size])
    if (alone := np.flatnonzero(allowed @ graph.most < graph.least)).size:
        crowd = alone[:1]
    lots = [i for i in crowd.tolist() if graph.members[i]]
    if not lots:
        return f"No lot may follow {graph.problem.current!r}, which is on the machine."
    others = np.flatnonzero(allowed[crowd].any(axis=0))
    places = sum(graph.most[i] for i in others.tolist() if graph.members[i])
    end = "the end" if side == "after" else "the start"
    notes = [f" (and {end} of the sequence)"] * any(not graph.members[i] for i in others.tolist())
    current = ", and the product on the machine needs one too" * (len(lots) < len(crowd))
    return (
        f"{_names(graph, lots)} {'has' if len(lots) == 1 else 'have'} "
        f"{counted(int(graph.least[lots].sum()), 'lot')}, each of which needs a lot just {side} it"
        f"{current}. The table allows only {counted(int(places), 'lot')} there{''.join(notes)}."
    )


def _cut_off(graph: Graph, allowed: np.ndarray) -> str:
    count, labels = connected_components(csr_array(allowed), connection="strong")
    if count == 1:
        return ""
    for label in reversed(range(count)):
        inside = labels == label
        if not inside[0] and not allowed[~inside][:, inside].any():
            names = _names(graph, np.flatnonzero(inside).tolist())
            return f"No allowed change leads to {names} from the rest."
    home = _names(graph, np.flatnonzero(labels == labels[0]).tolist())
    return f"No allowed change leads back to {home} from the rest."


def _names(graph: Graph, nodes: list[int]) -> str:
    more = f" and {len(nodes) - 5} more" * (len(nodes) > 5)
    return ", ".join(repr(graph.name(i)) for i in nodes[:5]) + more
