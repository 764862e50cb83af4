#!/usr/bin/env python3
"""bundle-manual.py COMPILER DOCS OUTPUT.c DEPFILE: compiles every page and picture as a resource."""

import subprocess
import sys
from pathlib import Path

compiler, docs, output, depfile = sys.argv[1], *map(Path, sys.argv[2:])
files = sorted([*docs.glob("*.md"), *docs.glob("images/*.png")])
listing = output.with_suffix(".gresource.xml")

listing.write_text(
    '<gresources><gresource prefix="/org/trailglass/Trailglass/manual">'
    + "".join(f"<file>{file.relative_to(docs)}</file>" for file in files)
    + "</gresource></gresources>"
)
subprocess.check_call(
    [compiler, listing, "--generate-source", "--internal", "--c-name=tg_manual"]
    + [f"--sourcedir={docs}", f"--target={output}"]
)

# With the folders listed, a new page is noticed too.
inputs = [str(path).replace(" ", r"\ ") for path in [docs, docs / "images", *files]]
depfile.write_text(f"{output}: {' '.join(inputs)}\n")
