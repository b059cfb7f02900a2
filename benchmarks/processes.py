"""Runs ``tpr`` as a user does, and measures the whole process."""

import os
import subprocess
import sys
from typing import NamedTuple

# A process starts with its parent's peak memory on its record, so a small one launches ours.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def run_tpr(*arguments: object, **variables: str) -> Usage:
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "verifier"]
    output = subprocess.check_output([*command, *map(str, arguments)], env=os.environ | variables)
    status, seconds, peak = map(float, output.split())
    if status not in (0, 3):
        raise SystemExit(f"tpr {arguments[0]} ended with status {status:g}")
    return Usage(seconds, peak * _BYTES_PER_UNIT / 1e6)
