"""Run the laws at length: python scripts/laws.py [times as much as make test] [part of a subject's name]."""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context

from padelog._testing._laws import Subject
from padelog._testing._subjects import SEEDS_IN_A_TEST, all_subjects, run_laws


@cache
def subjects() -> dict[str, Subject]:
    """The table, made once in each process."""
    return all_subjects(with_numba=True)


def run_subject(name: str, times: int) -> tuple[Counter[str], list[str]]:
    """The laws for one subject."""
    return run_laws(name, subjects()[name], range(SEEDS_IN_A_TEST * times))


if __name__ == "__main__":
    times = int(sys.argv[1]) if sys.argv[1:] else 100
    names = [name for name in subjects() if all(part in name for part in sys.argv[2:])]
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # each core has a process instead
    total: Counter[str] = Counter()
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name, (counts, broken) in zip(names, pool.map(run_subject, names, [times] * len(names))):
            print(f"{name}: {counts['held']} held, {len(broken)} broken", *broken, sep="\n  ", flush=True)
            total += counts + Counter(broken=len(broken))
    print(f"{total['held']} held, {total['excused']} excused, {total['broken']} broken")
    sys.exit(bool(total["broken"]))
