"""Run every check, and count them: each notebook is one, and so is each other step."""

import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Steps in one line run in order, and two lines run at a time.
LINT = [
    "ruff check --quiet .",
    "ruff format --check --quiet nbs scripts setup.py",
    "mypy",
    "lint-imports --no-cache",
]
PACKAGE = ["python scripts/check_package.py export", "python scripts/check_package.py install"]
SITE = ["python scripts/site_build.py"]
PAGES, EXPLORERS = "python scripts/check_browser.py pages", "python scripts/check_browser.py explorers"


def run(command: str) -> tuple[bool, str]:
    """Run one step, and show its output if it fails."""
    start = time.perf_counter()
    # BLAS threads that spin while idle would take the cores from the other steps.
    variables = os.environ | {"OPENBLAS_THREAD_TIMEOUT": "4"}
    done = subprocess.run(
        command.split(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=variables
    )
    report = f"{'FAILED' if done.returncode else 'ok':6} {time.perf_counter() - start:4.0f} s  {command}"
    print(report + (f"\n{done.stdout}" if done.returncode else ""), flush=True)
    return not done.returncode, done.stdout


def notebooks() -> list[bool]:
    """Whether each notebook passes nbdev_test."""
    passed, output = run("nbdev_test")
    _, found, names = output.rpartition("Failed On The Following Notebooks")
    return [
        passed or (bool(found) and path.name not in names.split())
        for path in Path("nbs").glob("**/[!.]*.ipynb")
    ]


if __name__ == "__main__":
    lines = [SITE + [PAGES], LINT + PACKAGE + [EXPLORERS]]
    if not shutil.which("chromium") and not os.environ.get("CI"):
        print("Chromium is not installed, so the two browser checks are skipped.")
        lines = [line[:-1] for line in lines]
    results = notebooks()
    with ThreadPoolExecutor(2) as pool:
        for outcomes in pool.map(lambda line: [run(command)[0] for command in line], lines):
            results += outcomes
    print(f"{sum(results)} passed, {len(results) - sum(results)} failed")
    sys.exit(not all(results))
