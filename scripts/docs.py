"""Build the site with nbdev_docs, after finding Quarto or installing it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

OWN_QUARTO = Path("build/quarto").resolve()
NO_QUARTO = (
    "The site needs Quarto, which is not on PATH. Install it from https://quarto.org/docs/get-started, "
    "or install micromamba, mamba or conda, and `make docs` will fetch it from conda-forge."
)


def command() -> list[str]:
    """What runs nbdev_docs with Quarto on its PATH."""
    if shutil.which("quarto"):
        return ["nbdev_docs"]
    conda = next(filter(shutil.which, ("micromamba", "mamba", "conda")), None)
    if conda is None:
        sys.exit(NO_QUARTO)
    place = ["--prefix", str(OWN_QUARTO)]
    if not (OWN_QUARTO / "bin/quarto").exists():
        source = ["--override-channels", "--channel", "conda-forge"]
        print("Fetching Quarto from conda-forge, into build/quarto …", flush=True)
        subprocess.run([conda, "create", "--yes", "--quiet", *place, *source, "quarto"], check=True)
    # That build of Quarto finds its parts by variables that activation sets. Our Python must stay first.
    path = os.pathsep.join([str(Path(sys.executable).parent), str(OWN_QUARTO / "bin"), os.environ["PATH"]])
    return [conda, "run", *place, "env", f"PATH={path}", "nbdev_docs"]


if __name__ == "__main__":
    shutil.rmtree("_proc", ignore_errors=True)  # nbdev would keep the page of a notebook that is gone
    build = command()
    print("Rendering the pages, which takes a few minutes …", flush=True)
    with subprocess.Popen(build, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or []:
            # scripts/readme.py makes the README, so nbdev is right not to find a notebook for it.
            if not line.startswith("Could not find"):
                print(line, end="", flush=True)
    if process.returncode:
        sys.exit("The site could not be built; the cause is above.")
    print("Open _docs/index.html. Search needs a server: python -m http.server --directory _docs")
