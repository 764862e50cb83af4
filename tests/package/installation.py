"""An installation in a temporary folder, with a home of its own to run it in."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

_folder = tempfile.TemporaryDirectory(prefix="trailglass-installed-")
_build, _prefix = sys.argv[1:]

HOME = Path(_folder.name, "home")
PREFIX = Path(_folder.name + _prefix)
SHARE = PREFIX / "share"

# Nothing in it leads back to the checkout.
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if "SAN_OPTIONS" in name},
    # Leaks cannot be looked for under strace.
    "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0",
    "PATH": f"{PREFIX}/bin:/usr/bin:/bin",
    "HOME": str(HOME),
    "XDG_DATA_DIRS": f"{SHARE}:/usr/share",
    "LC_ALL": "C.UTF-8",
    "GSK_RENDERER": "cairo",
    "GTK_A11Y": "none",
    "LD_PRELOAD": os.environ.get("TG_SHORTCUTS", ""),
} | {name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ}

HOME.mkdir()
subprocess.check_call(
    ["meson", "install", "-C", _build, "--no-rebuild", "--quiet", "--destdir", _folder.name],
    stdout=sys.stderr,
)


def start(*argv, **streams):
    return subprocess.Popen(argv, cwd=HOME, env=ENVIRONMENT, encoding="utf-8", **streams)


def run(*argv, typed=""):
    """Returns the output of a program that must succeed."""
    process = start(*argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    output, errors = process.communicate(typed)
    assert process.returncode == 0, f"{argv} gave {process.returncode}:\n{output}{errors}"
    return output
