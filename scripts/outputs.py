"""Run notebooks and store their outputs: python scripts/outputs.py [part of a path ...]."""

import os
import re
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(path: Path) -> bool:
    """Execute one notebook, and keep only the outputs that a reader without a kernel can see."""
    start = time.perf_counter()
    notebook = nbformat.read(path, 4)
    metadata = {"kernelspec": notebook.metadata.kernelspec}
    client = NotebookClient(
        notebook,
        timeout=int(os.environ.get("CELL_SECONDS", 600)),
        interrupt_on_timeout=True,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    )
    try:
        client.execute()
    except CellExecutionError as error:
        print(f"{path} failed:", re.sub(r"\x1b\[[0-9;]*m", "", str(error)), sep="\n")
        return False
    notebook.metadata = nbformat.from_dict(metadata)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.execution_count = None
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)
                if "execution_count" in output:
                    output.execution_count = None
    nbformat.write(notebook, path)
    print(f"{path}: {time.perf_counter() - start:.0f} s")
    return True


if __name__ == "__main__":
    os.environ["OPENBLAS_THREAD_TIMEOUT"] = "4"  # or idle BLAS threads spin, and slow the other notebook
    everything = sorted(Path("nbs").glob("**/[!.]*.ipynb"))
    paths = [p for p in everything if any(part in str(p) for part in sys.argv[1:] or [""])]
    with ProcessPoolExecutor(2) as pool:
        sys.exit(not all(list(pool.map(run, paths))))
