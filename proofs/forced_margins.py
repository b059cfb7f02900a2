"""The exact n from which m orders force an ε-centered item, beside the paper's m < log_{1/ε} n."""

from fractions import Fraction
from math import floor

from verifier import Claim, prove, search

FORCED_FROM = {
    (3, "3/10"): 7,
    (3, "1/4"): 7,
    (3, "1/6"): 15,
    (4, "3/10"): 9,
    (4, "1/4"): 17,
    (4, "1/6"): 41,
    (4, "1/10"): 105,
    (5, "3/10"): 15,
    (5, "1/4"): 27,
}

claims, certificates = [], []
for (m, eps), n in FORCED_FROM.items():
    claims.append(Claim.every(n, m, f"some item is {eps}-centered"))
    claims.append(Claim.some(n - 1, m, f"no item is {eps}-centered"))
    certificates += [search(n, eps=eps, orders=m), search(n - 1, eps=eps, orders=m)]
    paper = floor(Fraction(eps) ** -m) + 1
    print(f"  m = {m}, ε = {eps}: forced from n = {n}; the paper's bound gives n = {paper:,}")

proof = prove(claims, certificates)
