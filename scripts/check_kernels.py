"""Fail if the compiled kernels were meant to be in use, and are not."""

import sys

from padelog.kernels._extension import are_switched_off, find_kernels

if not (find_kernels().modules or are_switched_off()):
    sys.exit(
        f"The kernels are missing, because {find_kernels().why_not}. PADELOG_KERNELS=0 does without them."
    )
