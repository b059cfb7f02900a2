"""The exact n from which m orders force a centered item, beside the paper's m < √(log₂ n)."""

from verifier import Claim, prove, search

FORCED_FROM = {1: 3, 2: 5, 3: 15, 4: 105, 5: 1_883, 6: 94_573, 7: 15_028_135}

claims, certificates = [], []
for m, n in FORCED_FROM.items():
    claims.append(Claim.every(n, m, "some item is centered"))
    certificates.append(search(n, orders=m))
    if m <= 5:
        claims.append(Claim.some(n - 1, m, "no item is centered"))
        certificates.append(search(n - 1, orders=m))
    print(f"  m = {m}: forced from n = {n:,}; the paper's bound gives n = {2 ** (m * m) + 1:,}")

proof = prove(claims, certificates)
