"""Make README.md from nbs/index.ipynb."""

import base64
import re
from pathlib import Path

import nbformat

PICTURE = Path("nbs/front.png")


def picture() -> bytes:
    """The one figure of the front page."""
    outputs = [
        output for cell in nbformat.read("nbs/index.ipynb", 4).cells for output in cell.get("outputs", [])
    ]
    return next(base64.b64decode(o.data["image/png"]) for o in outputs if "image/png" in o.get("data", {}))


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
                if "image/png" in output.get("data", {}):
                    markdown = f"![How many times as fast as its peers padelog is]({PICTURE.as_posix()})"
                parts.append(markdown or f"```text\n{output.text.rstrip()}\n```")
    return re.sub(r"\]\((\w+/\w+\.ipynb)\)", r"](nbs/\1)", "\n\n".join(parts)) + "\n"


if __name__ == "__main__":
    Path("README.md").write_text(render(), encoding="utf-8")
    PICTURE.write_bytes(picture())
