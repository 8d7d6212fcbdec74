"""What must work after `pip install --no-deps`, and what must say what to install."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

import numpy as np
import scipy.linalg as sl

import padelog
from padelog.core._structure import StructureName

assert not any(map(find_spec, ["numba", "mpmath", "flint", "matplotlib", "array_api_compat"]))

TWIST = np.array([[0, -1, 2], [1, 0, 3], [0, 0, 0.0]])
PLANTED: dict[StructureName | None, np.ndarray] = {
    None: np.array([[1, 2, 0], [0, 1, 1], [0.5, 0, -1]]),
    "unitary": TWIST[:2, :2],
    "rigid": TWIST,
    "positive": np.array([[1.0, 2], [2, -1]]),
    "stochastic": np.array([[-1.0, 1], [2, -2]]),
}
for structure, X in PLANTED.items():
    A = sl.expm(X)
    for stack in [(), (9,), (100 if structure == "stochastic" else 50_000,)]:
        assert np.allclose(padelog.logm(np.broadcast_to(A, stack + A.shape), structure=structure), X)

X = PLANTED[None]
A = sl.expm(X)
assert np.allclose(padelog.logm_frechet([A] * 2000, A)[1], np.eye(3))
assert np.allclose(padelog.logm_cond([A] * 9), padelog.logm_cond(A))
assert np.allclose(padelog.logm_multiply(A, np.eye(3)), X)
assert np.allclose(padelog.pade_logm(A, 3, 9), X)


def asks_for(package: str, use: Callable[[], object]) -> bool:
    """Whether that use raises an ImportError with the command that installs the package."""
    try:
        use()
    except ImportError as error:
        return package in str(error).partition("pip install")[2]
    return False


assert asks_for("python-flint", lambda: padelog.logm_verified(A))
assert asks_for("numba", lambda: padelog.numba)
assert asks_for("torch", lambda: padelog.torch)
assert asks_for("jax", lambda: import_module("padelog.jax"))
assert asks_for("matplotlib", lambda: padelog.plots)
assert asks_for("ipywidgets", lambda: padelog.widgets)
