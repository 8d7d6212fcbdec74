"""powm, beside what a user would write instead."""

from functools import partial
from typing import Any

import numpy as np
import scipy.linalg as sl
from bench_tools import Table, race_briefly

from padelog import gallery, powm
from padelog._testing._reference import distance
from padelog.core._results import Array


def by_hand(A: Array, t: float) -> Array:
    """The three lines."""
    values, V = np.linalg.eigh(A)
    return V * np.maximum(values, 0)[..., None, :] ** t @ V.mT


def row(work: str, peer: str, ours: Any, theirs: Any, agreement: float) -> dict[str, Any]:
    """One race, whose two results must agree."""
    seconds, results = race_briefly({"padelog": ours, "peer": theirs})
    assert distance(results["padelog"], results["peer"]) < agreement, work
    return {"work": work, "peer": peer, "seconds": seconds}


def covariances(n: int, count: int, rank: int | None = None) -> dict[str, Any]:
    """The inverse root of regular covariances, or the root of singular ones."""
    if rank:
        G = np.random.default_rng(0).standard_normal((count, n, rank))
        A = G @ G.mT
    else:
        A = gallery.workload("covariance", n, count)
    A = A[0] if count == 1 else A
    t = 0.5 if rank else -0.5
    work = f"{count:,} of order {n}" + (f" and rank {rank}" if rank else "")
    return row(work, "`eigh`", partial(powm, A, t, structure="positive"), partial(by_hand, A, t), 1e-6)


def general(name: str, A: Array, t: float) -> dict[str, Any]:
    """One matrix with no structure."""
    theirs = partial(sl.fractional_matrix_power, A, t)
    return row(f"{name} of order {len(A)}", "`fractional_matrix_power`", partial(powm, A, t), theirs, 1e-6)


def powers() -> dict[str, Table]:
    """The table."""
    sizes = [(3, 1), (6, 1), (100, 1), (1000, 1), (3, 1000), (8, 200), (22, 200)]
    thin = [(100, 1, 10), (1000, 1, 10), (3, 1000, 2), (22, 200, 10)]
    rows = [covariances(*size) for size in sizes + thin]
    rows += [general("wide", gallery.workload("wide", n), 0.5) for n in (4, 16, 200)]
    C, D = gallery.workload("covariance", 200, 2)
    rows.append(general("a product of covariances", C @ D, 0.5))
    A = gallery.workload("wide", 4, 1000)
    inverses = partial(powm, A, -1), partial(np.linalg.matrix_power, A, -1)
    return {"peers": [*rows, row("1,000 inverses of order 4", "`matrix_power`", *inverses, 1e-12)]}
