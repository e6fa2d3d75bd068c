"""Seeded damage to files. A reader must answer with a model or a diagnostic, never a traceback."""

import os
import random
import re

from support import run

_WORDS = [b"", b"0", b"-1", b"1e999", b"1e-320", b"nan", b"99999999999", b"1.5", b"O", b",", b"\t", b'"', b"(", b"\xff"]


def damaged(data, rng):
    lines = data.split(b"\n")
    for _ in range(rng.randint(1, 3)):
        k = rng.randrange(len(lines))
        line, how = lines[k], rng.randrange(7)
        at = rng.randint(0, len(line))
        if how == 0 and len(lines) > 1:
            del lines[k]
        elif how == 1:
            lines.insert(rng.randrange(len(lines)), line)
        elif how == 2:
            lines[k:] = [line[:at]]
        elif how == 3:
            lines[k] = line[:at] + bytes([rng.randrange(256)]) + line[at + 1 :]
        elif how == 4:
            lines[k] = line[:at] + line[at + rng.randint(1, 8) :]
        elif words := list(re.finditer(rb"[\w.+-]+", line)):
            word = rng.choice(words)
            other = rng.choice(_WORDS) if how == 5 else rng.choice(re.findall(rb"[\w.+-]+", data[:20000]) or [b""])
            lines[k] = line[: word.start()] + other.rjust(len(word[0])) + line[word.end() :]
    return b"\n".join(lines)


def assert_survives_damage(data, path, *flags, rounds=60):
    """KINGPOST_FUZZ multiplies the rounds, for a long run. The file that failed is left at `path`."""
    for seed in range(rounds * int(os.environ.get("KINGPOST_FUZZ", "1"))):
        path.write_bytes(damaged(data, random.Random(seed)))
        status, _, err = run("solve", path, *flags)
        assert status in (0, 1, 3), f"seed {seed}: {err}"
        assert status == 0 or "error" in err, f"seed {seed} failed with no message"
