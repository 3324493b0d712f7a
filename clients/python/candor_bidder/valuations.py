"""The valuation kinds of docs/scenarios.md. They are taken as sound, since an auctioneer checks what it deals."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Optional, TypedDict, Union


class Group(TypedDict):
    items: list[str]
    capacity: int


class Element(TypedDict):
    items: list[str]
    weight: float


class Bid(TypedDict):
    items: list[str]
    value: float


class Valuation(TypedDict, total=False):
    kind: str
    weights: dict[str, float]
    capacity: int
    groups: list[Group]
    edges: dict[str, Sequence[Union[str, float]]]
    slots: dict[str, list[str]]
    vectors: dict[str, Sequence[Union[int, str]]]
    field: Union[int, str]
    rank: int
    circuits: list[list[str]]
    elements: list[Element]
    bids: list[Bid]
    grid: list[list[str]]
    a: float
    b: float
    terms: Sequence["Valuation"]


Worth = Callable[[frozenset[str]], float]
# Takes an item if it is independent of those that it took before, and says whether it did.
Picker = Callable[[str], bool]
Matroid = Callable[[], Picker]


def compile_valuation(valuation: Valuation) -> Callable[[Iterable[str]], float]:
    """The function from a bundle of item names to its value."""
    worth = _worth(valuation)
    return lambda bundle: float(worth(frozenset(bundle)))


def _worth(valuation: Valuation) -> Worth:
    kind = valuation.get("kind", "")
    if kind == "sum":
        terms = [_worth(term) for term in valuation["terms"]]
        return lambda bundle: sum(term(bundle) for term in terms)
    if kind == "coverage":
        elements = valuation["elements"]
        return lambda bundle: sum(element["weight"] for element in elements if not bundle.isdisjoint(element["items"]))
    if kind == "xor":
        bids = valuation["bids"]
        return lambda bundle: max((bid["value"] for bid in bids if bundle.issuperset(bid["items"])), default=0)
    if kind == "gsvm":
        return _global_synergy(valuation["weights"], valuation.get("capacity"))
    if kind == "lsvm":
        return _local_synergy(valuation["weights"], valuation["grid"], valuation["a"], valuation["b"])
    if kind not in _MATROIDS:
        raise ValueError(f"{kind!r} is no kind of valuation that this version knows")
    return _heaviest_independent(valuation["weights"], _MATROIDS[kind](valuation))


def _global_synergy(weights: Mapping[str, float], capacity: Optional[int]) -> Worth:
    def worth(bundle: frozenset[str]) -> float:
        counted = sorted((weights[item] for item in bundle if weights.get(item, 0) > 0), reverse=True)[:capacity]
        return sum(counted) * (1 + 0.2 * (len(counted) - 1))

    return worth


def _local_synergy(weights: Mapping[str, float], grid: Sequence[Sequence[str]], a: float, b: float) -> Worth:
    cells = {(row, column): item for row, line in enumerate(grid) for column, item in enumerate(line)}
    beside = {
        item: [cells.get(cell) for cell in ((row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1))]
        for (row, column), item in cells.items()
    }
    wanted = [item for item in weights if weights[item] > 0]

    def worth(bundle: frozenset[str]) -> float:
        left, total = bundle.intersection(wanted), 0.0
        for first in wanted:
            if first not in left:
                continue
            group = [first]
            for item in group:
                group += [other for other in beside[item] if other and other in left and other not in group]
            left = left.difference(group)
            # Python's exp raises where the result would overflow.
            factor = 1 + a / (100 * (1 + math.exp(min(b - len(group), 700))))
            total += sum(weights[item] for item in group) * factor
        return total

    return worth


def _heaviest_independent(weights: Mapping[str, float], matroid: Matroid) -> Worth:
    heaviest_first = sorted((item for item in weights if weights[item] > 0), key=lambda item: -weights[item])

    def worth(bundle: frozenset[str]) -> float:
        pick = matroid()
        return sum(weights[item] for item in heaviest_first if item in bundle and pick(item))

    return worth


def _laminar(groups: Sequence[Group]) -> Matroid:
    groups_of: dict[str, set[int]] = {}
    for index, group in enumerate(groups):
        for item in group["items"]:
            groups_of.setdefault(item, set()).add(index)

    def picker() -> Picker:
        room = [group["capacity"] for group in groups]

        def pick(item: str) -> bool:
            around = groups_of.get(item, set())
            if not all(room[index] for index in around):
                return False
            for index in around:
                room[index] -= 1
            return True

        return pick

    return picker


def _paving(rank: int, circuits: Iterable[Iterable[str]] = ()) -> Matroid:
    dependent = {frozenset(circuit) for circuit in circuits}

    def picker() -> Picker:
        taken: set[str] = set()

        def pick(item: str) -> bool:
            if len(taken) == rank or (len(taken) == rank - 1 and taken | {item} in dependent):
                return False
            taken.add(item)
            return True

        return pick

    return picker


def _graphic(edges: Mapping[str, Sequence[Union[str, float]]]) -> Matroid:
    def picker() -> Picker:
        parents: dict[str, str] = {}

        def root(node: str) -> str:
            while node in parents:
                node = parents[node]
            return node

        def pick(item: str) -> bool:
            first, second = (root(str(node)) for node in edges[item])
            if first != second:
                parents[first] = second
            return first != second

        return pick

    return picker


def _transversal(slots: Mapping[str, Sequence[str]]) -> Matroid:
    slots_of: dict[str, list[str]] = {}
    for slot, items in slots.items():
        for item in items:
            slots_of.setdefault(item, []).append(slot)

    def picker() -> Picker:
        holders: dict[str, str] = {}

        def pick(item: str) -> bool:
            # Each path lists the moves that free a slot. Recursion would overflow on a long one.
            paths: list[tuple[str, dict[str, str]]] = [(item, {})]
            tried: set[str] = set()
            for mover, moves in paths:
                for slot in slots_of.get(mover, ()):
                    if slot not in holders:
                        holders.update({**moves, slot: mover})
                        return True
                    if slot not in tried:
                        tried.add(slot)
                        paths.append((holders[slot], {**moves, slot: mover}))
            return False

        return pick

    return picker


def _linear(vectors: Mapping[str, Sequence[Union[int, str]]], prime: int) -> Matroid:
    """Over the rationals where `prime` is 0."""
    def reduced(entries: Iterable[Union[int, Fraction]]) -> list[Union[int, Fraction]]:
        return [entry % prime for entry in entries] if prime else list(entries)

    rows = {item: reduced(map(int, vector)) for item, vector in vectors.items()}

    def picker() -> Picker:
        # From each pivot's column to its row, in which the pivot is 1.
        basis: dict[int, list[Union[int, Fraction]]] = {}

        def pick(item: str) -> bool:
            row = rows[item]
            for column, other in basis.items():
                if factor := row[column]:
                    row = reduced(mine - factor * theirs for mine, theirs in zip(row, other))
            for column, pivot in enumerate(row):
                if pivot:
                    inverse: Union[int, Fraction] = pow(int(pivot), -1, prime) if prime else 1 / Fraction(pivot)
                    basis[column] = reduced(inverse * entry for entry in row)
                    return True
            return False

        return pick

    return picker


_MATROIDS: dict[str, Callable[[Valuation], Matroid]] = {
    "additive": lambda valuation: _paving(len(valuation["weights"])),
    "unit-demand": lambda valuation: _paving(1),
    "uniform": lambda valuation: _paving(valuation["capacity"]),
    "partition": lambda valuation: _laminar(valuation["groups"]),
    "laminar": lambda valuation: _laminar(valuation["groups"]),
    "graphic": lambda valuation: _graphic(valuation["edges"]),
    "transversal": lambda valuation: _transversal(valuation["slots"]),
    "linear": lambda valuation: _linear(valuation["vectors"], int(valuation.get("field", 0))),
    "paving": lambda valuation: _paving(valuation["rank"], valuation["circuits"]),
}


def items_named(valuation: Valuation) -> set[str]:
    """The items that can add to its value."""
    lists = [element["items"] for element in valuation.get("elements", ())]
    lists += [bid["items"] for bid in valuation.get("bids", ())]
    return set(valuation.get("weights", ())).union(*lists, *map(items_named, valuation.get("terms", ())))
