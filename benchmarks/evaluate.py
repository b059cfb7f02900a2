"""Times ``tpr evaluate`` beside a naive loop and plain Monte Carlo, and prints a Markdown table.

The command is timed as a whole process, with reading. The naive loop tries every atom as a
threshold in every order; it is timed on a sample of them and scaled up. Monte Carlo is handed the
best order and threshold, and only estimates that one rule and the prophet.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from processes import run_tpr

import verifier

Floats = NDArray[np.float64]

SAMPLED_THRESHOLDS = 200
TRIALS = 100_000


def cases(n: int, atoms: int) -> dict[str, tuple[Floats, Floats]]:
    """Values and probabilities, one row an item."""
    generator = np.random.default_rng(0)
    values = np.sort(generator.lognormal(size=(n, atoms)), axis=1)
    even = np.full((n, atoms), 1 / atoms)
    # Nearly all the probability is on the least value, so that every atom is a serious threshold.
    rare = even / n
    rare[:, 0] = 1 - rare[:, 1:].sum(axis=1)
    return {
        "distinct values": (values, even),
        "rare prizes": (values, rare),
        "many ties": (
            np.tile(np.arange(atoms, dtype=float), (n, 1)),
            generator.dirichlet(np.ones(atoms), n),
        ),
    }


def run_command(family: verifier.Family, values: Floats, masses: Floats) -> tuple[dict, float]:
    entries = [
        {"values": row.tolist(), "probabilities": mass.tolist()}
        for row, mass in zip(values, masses, strict=True)
    ]
    with tempfile.TemporaryDirectory() as folder:
        orders, given = Path(folder, "family.json"), Path(folder, "values.json")
        orders.write_text(json.dumps(family.orders))
        given.write_text(json.dumps(entries))
        answer = Path(folder, "answer.json")
        usage = run_tpr("evaluate", orders, "--values", given, "-o", answer)
        return json.loads(answer.read_bytes()), usage.seconds


def naive_values(orders: NDArray, values: Floats, masses: Floats, bar: float, tie: float) -> Floats:
    taken = masses * ((values > bar) + tie * (values == bar))
    stop, gain = taken.sum(axis=1)[orders], (taken * values).sum(axis=1)[orders]
    return gain[:, 0] + (np.cumprod(1 - stop, axis=1)[:, :-1] * gain[:, 1:]).sum(axis=1)


def naive_loop(orders: NDArray, values: Floats, masses: Floats) -> tuple[float, float]:
    """The best value on the sample, and the time for all thresholds."""
    thresholds = np.unique(values)
    sample = thresholds[:: -max(1, len(thresholds) // SAMPLED_THRESHOLDS)]
    start = time.perf_counter()
    best = max(naive_values(orders, values, masses, bar, 1.0).max() for bar in sample)
    return best, (time.perf_counter() - start) * len(thresholds) / len(sample)


def monte_carlo(rule: dict, values: Floats, masses: Floats) -> tuple[Floats, Floats, float]:
    """The means and standard errors for the prophet and the rule, and the time."""
    generator = np.random.default_rng(1)
    start = time.perf_counter()
    outcomes, waiting = np.zeros((2, TRIALS)), np.ones(TRIALS, dtype=bool)
    for item in rule["order"]:
        draws = generator.choice(values[item - 1], TRIALS, p=masses[item - 1])
        ties = (draws == rule["threshold"]) & (generator.random(TRIALS) < rule["tie_probability"])
        takes = waiting & ((draws > rule["threshold"]) | ties)
        outcomes[0] = np.maximum(outcomes[0], draws)
        outcomes[1, takes], waiting = draws[takes], waiting & ~takes
    errors = outcomes.std(axis=1, ddof=1) / TRIALS**0.5
    return outcomes.mean(axis=1), errors, time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=1000)
    parser.add_argument("--atoms", type=int, default=100)
    parser.add_argument("--orders", type=int, default=20)
    size = parser.parse_args()
    family = verifier.build("random", size.items, orders=size.orders)
    orders = np.array(family.orders) - 1
    print(f"{size.items:,} items, {size.atoms:,} atoms each, {size.orders:,} orders\n")
    print("| case | `tpr evaluate` | naive loop | Monte Carlo, one rule | its relative error |")
    print("| --- | --- | --- | --- | --- |")
    for name, (values, masses) in cases(size.items, size.atoms).items():
        answer, ours = run_command(family, values, masses)
        rule = answer["threshold_rule"]
        replayed = naive_values(orders, values, masses, rule["threshold"], rule["tie_probability"])
        naive_best, naive = naive_loop(orders, values, masses)
        means, errors, sampling = monte_carlo(rule, values, masses)
        exact = np.array([answer["prophet"], rule["value"]])
        if abs(replayed.max() / rule["value"] - 1) > 1e-9 or naive_best > rule["value"] + 1e-9:
            raise SystemExit(f"{name}: the naive loop disagrees")
        if (np.abs(means - exact) > 5 * errors + 10 * exact / TRIALS).any():
            raise SystemExit(f"{name}: Monte Carlo disagrees")
        error = errors[1] / rule["value"]
        print(f"| {name} | {ours:.2f} s | {naive:.2f} s | {sampling:.1f} s | {error:.0e} |")


if __name__ == "__main__":
    main()
