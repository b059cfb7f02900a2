"""The n rotations of an order reach 1 − (1 − 1/n)^n, as does the affine family for a prime n."""

from verifier import Claim, build, certify, prove

families = [build("rotations", n) for n in range(1, 31)]
families += [build("affine", p) for p in (3, 5, 7, 11, 13, 17, 19, 23, 29, 31)]

proof = prove(
    [Claim.family(family, "TPR = 1-(1-1/n)^n") for family in families], map(certify, families)
)
