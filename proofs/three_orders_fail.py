"""Three orders cannot beat 1/φ on four items, and four orders can on seven."""

from verifier import Claim, all_families, bound, certify, prove, search

# Most classes have a late item, which certify finds at once. The rest need an adversary.
quick = [certify(family) for family in all_families(4, 3)]
open_cases = [bound(result.family) for result in quick if result.beats_golden is None]
seven = search(7, ratio="golden", orders=4)

proof = prove(
    [Claim.every(4, 3, "TPR <= golden"), Claim.some(7, 4, "TPR > golden")],
    [*quick, *open_cases, seven],
)
