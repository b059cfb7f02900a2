"""Neither "no centered item" nor "no late item" implies TPR > 1/φ. The smallest counterexamples."""

from math import factorial

from verifier import Claim, FalseClaim, all_families, bound, certify, prove

SIZES = [(n, m) for n in range(1, 5) for m in range(1, min(factorial(n), 6) + 1)]


def settled(family):
    result = certify(family)
    return [result] if result.beats_golden is not None else [result, bound(family)]


claims, certificates = [], []
for escape, smallest in [("no item is centered", (2, 1)), ("no item is late", (4, 3))]:
    for n, m in SIZES[: SIZES.index(smallest)]:
        claims.append(Claim.every(n, m, "TPR > golden", where=escape))
        certificates += [result for family in all_families(n, m) for result in settled(family)]
    last = [result for family in all_families(*smallest) for result in settled(family)]
    try:
        prove(Claim.every(*smallest, "TPR > golden", where=escape), last)
    except FalseClaim as error:
        print(f"  {error}")
    claims.append(Claim.some(*smallest, escape, "TPR <= golden"))
    certificates += last

proof = prove(claims, certificates)
