"""Times a whole process. Needs a Unix, for its peak memory."""

import subprocess
import sys
from typing import NamedTuple

KINGPOST = [sys.executable, "-m", "kingpost"]

# A child inherits the peak memory of the process that starts it, so a small one starts it.
_STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def cost_of(command: list[object]) -> Cost:
    done = subprocess.run([sys.executable, "-S", "-c", _STOPWATCH, *map(str, command)], capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr[-2000:]}")
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def best_costs(commands: dict[str, list[object]], rounds: int) -> dict[str, Cost]:
    """The fastest run of each. They take turns, so that a busy spell of the machine slows all alike."""
    runs = [[cost_of(command) for command in commands.values()] for _ in range(rounds)]
    return dict(zip(commands, map(min, zip(*runs, strict=True)), strict=True))
