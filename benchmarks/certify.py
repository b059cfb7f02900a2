"""Times ``tpr certify`` and ``tpr check`` beside general solvers, and prints Markdown tables.

Ours is the whole process: reading, both LPs of every item, and writing the certificate. A peer
solves only the centeredness LP, on a sample of items, and its time is scaled up to all of them.
Each peer must agree with the certificate on its sample. QSopt_ex needs ``esolver`` on the path.
"""

import json
import shutil
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import median

import lp_peers
import numpy as np
from processes import Usage, run_tpr

import verifier

PEERS = {
    "HiGHS loop": lp_peers.highs,
    "HiGHS, column generation": lp_peers.highs_with_columns,
    "QSopt_ex": lp_peers.qsopt,
    "PuLP with CBC": lp_peers.pulp_with_cbc,
}
ALL, HIGHS = list(PEERS), list(PEERS)[:2]


def noisy_copies(n: int, m: int) -> verifier.Family:
    """One ranking, each place blurred by two: the middle items never come first or last."""
    blurred = np.arange(n) + np.random.default_rng(0).normal(scale=2, size=(m, n))
    return verifier.Family(np.argsort(blurred, axis=1) + 1)


def random(n: int, m: int) -> verifier.Family:
    return verifier.build("random", n, orders=m)


def cases() -> list[tuple[str, verifier.Family, list[str], int]]:
    """A name, the family, its peers, and how many items they get."""
    return [
        ("random, n = 10,000, m = 24", random(10_000, 24), ALL, 16),
        ("random, n = 2,000, m = 48", random(2_000, 48), ALL, 16),
        ("random, n = 100,000, m = 24", random(100_000, 24), HIGHS, 6),
        ("random, n = 10,000, m = 6", random(10_000, 6), HIGHS, 16),
        ("random, n = 500, m = 100", random(500, 100), HIGHS, 16),
        ("4,000 noisy copies, n = 30", noisy_copies(30, 4_000), HIGHS[:1], 16),
        ("affine, n = 61", verifier.build("affine", 61), HIGHS[:1], 8),
    ]


def middle_run(*arguments: object) -> Usage:
    """The median of three runs, or one run if it is long."""
    first = run_tpr(*arguments)
    return first if first.seconds > 20 else median([first, *(run_tpr(*arguments) for _ in "ab")])


def peer_seconds(name: str, family: verifier.Family, entries: list[dict], sample: int) -> float:
    positions = np.argsort(np.array(family.orders), axis=1)
    items, total = np.random.default_rng(0).choice(family.n, sample, replace=False), 0.0
    for j in items:
        theirs, seconds = PEERS[name](family, positions, j)
        if abs(theirs - Fraction(entries[j]["eps"])) > (0 if name == "QSopt_ex" else 1e-6):
            raise SystemExit(f"{name} gives {theirs} for item {j + 1}, not {entries[j]['eps']}")
        total += seconds
    return total / sample * family.n


def against_peers(orders: Path, certificate: Path) -> None:
    print(f"| family | `tpr certify` | memory | {' | '.join(PEERS)} |")
    print("| --- " * (3 + len(PEERS)) + "|")
    for name, family, peers, sample in cases():
        verifier.write(family, orders)
        ours = middle_run("certify", orders, "-o", certificate)
        entries, cells = json.loads(certificate.read_bytes())["indices"], dict.fromkeys(PEERS, "")
        for peer in peers:
            if peer == "QSopt_ex" and not shutil.which("esolver"):
                cells[peer] = "not installed"
                continue
            seconds = peer_seconds(peer, family, entries, sample)
            cells[peer] = f"{seconds:,.0f} s, {seconds / ours.seconds:,.1f}×"
        times = " | ".join(cells.values())
        print(f"| {name} | {ours.seconds:.2f} s | {ours.megabytes:.0f} MB | {times} |", flush=True)


def on_its_own(orders: Path, certificate: Path) -> None:
    def row(name: str, usage: Usage) -> None:
        print(f"| {name} | {usage.seconds:.2f} s | {usage.megabytes:.0f} MB |", flush=True)

    print("| run | time | memory |\n| --- | --- | --- |")
    for n, m in ((10, 6), (2_000, 16)):
        verifier.write(random(n, m), orders)
        with tempfile.TemporaryDirectory() as empty:
            cold = run_tpr("certify", orders, "-o", certificate, NUMBA_CACHE_DIR=empty)
        row(f"`tpr certify`, n = {n:,}, m = {m}, nothing compiled yet", cold)
    row("the same again", middle_run("certify", orders, "-o", certificate))
    row("`tpr check` on that certificate", middle_run("check", certificate))


if __name__ == "__main__":
    # Fills the cache of compiled kernels.
    verifier.certify(random(500, 12))
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "family.txt"), Path(folder, "certificate.json")
        against_peers(*files)
        print()
        on_its_own(*files)
