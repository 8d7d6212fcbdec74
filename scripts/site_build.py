"""Build the book in _site/: nbdev processes the notebooks, and Sphinx renders them."""

import ast
import importlib
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import nbformat
import yaml  # type: ignore[import-untyped]
from nbdev.serve import proc_nbs
from nbformat.v4 import new_markdown_cell

PARTS = {
    "00_howto": "How to",
    "01_scalar": "1. The scalar problem",
    "02_bounds": "2. Bounds for matrices",
    "03_dense": "3. One dense matrix",
    "04_structured": "4. Measured data",
    "05_stacks": "5. Stacks",
    "06_sparse": "6. Sparse matrices",
    "07_derivatives": "7. Derivatives",
    "08_precise": "8. Precise logarithms",
    "09_interface": "9. The interface",
    "10_experiments": "10. Experiments",
    "11_core": "Appendix: core",
}
TAGS = {"#| echo: false": "remove-input", "#| code-fold: true": "hide-input"}
PUBLIC = ["", ".scalar", ".bounds", ".double_exponential", ".torch", ".jax", ".gallery", ".plots", ".widgets"]


def public_names() -> dict[tuple[str, str], str]:
    """For each (defining module, name) of the public interface, the name that users import."""
    modules = [importlib.import_module(f"padelog{suffix}") for suffix in PUBLIC]
    return {
        (getattr(m, name).__module__, name): f"{m.__name__}.{name}" for m in modules for name in m.__all__
    }


def api_entries(cell: Any, module: str, public: dict[tuple[str, str], str]) -> list[Any]:
    """An entry for each public name that a cell defines. Its docstring moves there from the code."""
    lines, entries = cell.source.splitlines(), []
    for node in reversed(ast.parse(cell.source).body):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and (name := public.get((module, node.name))):
            kind = "class" if isinstance(node, ast.ClassDef) else "function"
            entries.append(new_markdown_cell(f"```{{eval-rst}}\n.. auto{kind}:: {name}\n```"))
            if len(node.body) > 1:
                del lines[node.body[0].lineno - 1 : node.body[0].end_lineno]
    cell.source = "\n".join(lines)
    return entries[::-1]


def for_sphinx(notebook: Any, module: str, public: dict[tuple[str, str], str]) -> Any:
    """Turn Quarto's front matter and cell options into MyST's. Only public names keep their API entry."""
    cells: list[Any] = []
    for cell in notebook.cells:
        if cell.cell_type == "raw":
            front = yaml.safe_load(cell.source.strip().strip("-"))
            subtitle = f"\n\n*{front['description']}*" if "description" in front else ""
            cells.append(new_markdown_cell(f"# {front['title']}{subtitle}"))
        elif "show_doc(" in cell.source:  # nbdev makes these for every helper too
            continue
        elif cell.cell_type == "code":
            cell.metadata = {"tags": [tag for option, tag in TAGS.items() if option in cell.source]}
            cell.source = re.sub(r"^#\|.*\n?", "", cell.source, flags=re.M)
            cells += [*api_entries(cell, module, public), cell] if cell.source.strip() else []
        elif not cell.source.startswith("<!--"):
            cells.append(cell)
    return nbformat.v4.new_notebook(
        cells=cells, metadata={**notebook.metadata, "language_info": {"name": "python"}}
    )


def contents() -> Any:
    """The table of contents, in reading order."""
    trees = [
        f"```{{toctree}}\n:hidden:\n:glob:\n:caption: {title}\n\n{part}/*\n```"
        for part, title in PARTS.items()
    ]
    return new_markdown_cell("\n\n".join(trees))


def build() -> int:
    """Build the site. A broken link is a warning, and any warning fails the build."""
    processed, source, public = proc_nbs(force=True), Path("build/site"), public_names()
    built = Path("build/html")  # MyST-NB leaves working files beside its output
    for folder in (source, built, Path("_site")):
        shutil.rmtree(folder, ignore_errors=True)
    for path in processed.glob("**/*.ipynb"):
        name = path.relative_to(processed)
        exported = re.search(r"default_exp ([\w.]+)", Path("nbs", name).read_text(encoding="utf-8"))
        module = f"padelog.{exported[1]}".removesuffix(".__init__") if exported else ""
        page = for_sphinx(
            nbformat.from_dict(nbformat.v4.reads(path.read_text(encoding="utf-8"))), module, public
        )
        page.cells += [contents()] if name.stem == "index" else []
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(page, source / name)
    options = ["-q", "-W", "--keep-going", "-c", "scripts/site", "-d", "build/site/.doctrees"]
    status = subprocess.run([sys.executable, "-m", "sphinx", *options, source, built]).returncode
    built.rename("_site")
    return status


if __name__ == "__main__":
    sys.exit(build())
