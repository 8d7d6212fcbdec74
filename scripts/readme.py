"""Make README.md from nbs/index.ipynb."""

import re
from pathlib import Path

import nbformat


def render() -> str:
    """The front page as Markdown, with the outputs that are stored in it."""
    parts = ["<!-- Made from nbs/index.ipynb by `make export`. -->"]
    for cell in nbformat.read("nbs/index.ipynb", 4).cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
        elif "#| hide" not in cell.source:
            if "#| echo: false" not in cell.source:
                parts.append(f"```python\n{cell.source}\n```")
            for output in cell.outputs:
                markdown = output.get("data", {}).get("text/markdown")
                parts.append(markdown or f"```text\n{output.text.rstrip()}\n```")
    return re.sub(r"\]\((\w+/\w+\.ipynb)\)", r"](nbs/\1)", "\n\n".join(parts)) + "\n"


if __name__ == "__main__":
    Path("README.md").write_text(render(), encoding="utf-8")
