"""Runs a script's test_* functions, and reports them as TAP. TG_ONLY narrows them by name."""

import os
import sys
import traceback
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def assert_equal(actual, expected):
    assert actual == expected, f"{actual!r} is not {expected!r}"


def run(suite, namespace):
    tests = {name[5:]: test for name, test in namespace.items() if name.startswith("test_")}
    if only := os.environ.get("TG_ONLY"):
        tests = {name: test for name, test in tests.items() if only in name.replace("_", "-")}
    failures = 0
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        label = f"{number} /{suite}/{name.replace('_', '-')}"
        try:
            test()
            print("ok", label, flush=True)
        except Exception:
            traceback.print_exc()
            print("not ok", label, flush=True)
            failures += 1
    sys.exit(failures > 0)
