"""The checks of many walls as one table of numbers, in which the higher score is the more severe.

A score is the check's ratio, or infinity for a failure that has none, or one of the two values below.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from copestone.core.calc.kinds import Array
from copestone.core.calc.results import Results, Status
from copestone.core.calc.subjects import Subject

# The wall has no such check.
ABSENT = -1.0
# No ratio lies this near above 1, because `Results.compare` takes that for the arithmetic's noise.
INCOMPLETE = 1 + 1e-13


class Scores(NamedTuple):
    """`table` has a row for each subject and a column for each wall."""

    subjects: list[Subject]
    table: Array


def status_of(score: float) -> Status:
    return "pass" if score <= 1 else "incomplete" if score == INCOMPLETE else "fail"


def scores_of(walls: Sequence[Results]) -> Scores:
    subjects = {key: check.subject for results in walls for key, check in results.checks.items()}
    rows = {key: row for row, key in enumerate(subjects)}
    table = np.full((len(subjects), len(walls)), ABSENT)
    for index, results in enumerate(walls):
        for key, check in results.checks.items():
            unrated = INCOMPLETE if check.status == "incomplete" else math.inf
            table[rows[key], index] = unrated if check.ratio is None else check.ratio
    return Scores(list(subjects.values()), table)


def joined(first: Scores, second: Scores) -> Scores:
    """Different checks of the same walls. `second` may have one column, for them all."""
    rest = np.broadcast_to(second.table, (len(second.subjects), first.table.shape[1]))
    return Scores(first.subjects + second.subjects, np.vstack([first.table, rest]))


def with_failures(scores: Scores, others: Scores) -> Scores:
    """`others` are some of the same checks in another state of the same walls, which counts only where it fails."""
    rows = {subject.id: row for row, subject in enumerate(scores.subjects)}
    shared, table = [rows[subject.id] for subject in others.subjects], scores.table.copy()
    table[shared] = np.maximum(table[shared], np.where(others.table > INCOMPLETE, others.table, ABSENT))
    return Scores(scores.subjects, table)


def merged(parts: Sequence[tuple[Sequence[int], Scores]]) -> Scores:
    """The scores of different walls, each part with the columns that its walls take."""
    if len(parts) == 1:
        return parts[0][1]
    subjects = {subject.id: subject for _, scores in parts for subject in scores.subjects}
    rows = {key: row for row, key in enumerate(subjects)}
    table = np.full((len(subjects), sum(len(columns) for columns, _ in parts)), ABSENT)
    for columns, scores in parts:
        table[np.ix_([rows[subject.id] for subject in scores.subjects], columns)] = scores.table
    return Scores(list(subjects.values()), table)
