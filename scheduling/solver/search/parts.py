"""Parts of a unit that share no post, such as its officers and its soldiers, solved apart."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduling.solver.search.arrays import Flags, Ints
from scheduling.solver.search.incumbent import NO_ROSTER, Found
from scheduling.solver.search.model import Goal, Model


class Part(NamedTuple):
    people: Ints
    model: Model
    goal: Goal
    known: Ints | None


def independent_parts(model: Model, goal: Goal, known: Ints | None) -> list[Part]:
    """The smallest first. Every post with a demand must be open to somebody."""
    serves = np.asarray(model.allowed[:, :, :-1].any(axis=1))
    labels = _labels(serves)
    groups = sorted((np.flatnonzero(labels == label) for label in np.unique(labels)), key=len)
    if known is not None:
        # A floor is its goal's optimum, so no part can make up for another: each keeps its share.
        return [Part(g, model.around(known, g), goal.of(g), known[g]) for g in groups]
    if model.floors:
        return [Part(model.everyone, model, goal, None)]
    parts = []
    for people in groups:
        demand = model.demand * serves[people].any(axis=0)
        own = replace(
            model, allowed=model.allowed[people], demand=demand, bounds=model.bounds.of(people)
        )
        parts.append(Part(people, own, goal.of(people), None))
    return parts


def joined(parts: Sequence[Part], found: Sequence[Found]) -> Found:
    """Where the whole stands, given where each part does."""
    if any(each.proven and each.roster is None for each in found):
        return NO_ROSTER
    rosters = [each.roster for each in found if each.roster is not None]
    order = np.argsort(np.concatenate([part.people for part in parts]))
    choices = None
    if any(each.choices is not None for each in found):
        by_part = zip(parts, found, strict=True)
        own = [
            part.model.allowed if each.choices is None else each.choices for part, each in by_part
        ]
        choices = np.concatenate(own)[order]
    return Found(
        np.concatenate(rosters)[order] if len(rosters) == len(parts) else None,
        sum(each.bound for each in found),
        all(each.proven for each in found),
        choices,
    )


def _labels(serves: Flags) -> Ints:
    """A number for each person, the same for all whom a chain of shared posts links."""
    labels = np.where(serves.any(axis=1), np.arange(len(serves)), -1)
    for at_post in serves.T:
        if len(linked := labels[at_post]):
            labels[np.isin(labels, linked)] = linked[0]
    return labels
