"""The paper's lemma that 1, r, …, r^k have mean 1 − 1/e or more where r^k ≥ 1/e, to k = 1,000."""

from verifier import Claim, prove

# It needs no certificate: the checker evaluates each k in its own interval arithmetic.
proof = prove(Claim.geometric_sum(1000, at_least="1-1/e"))
