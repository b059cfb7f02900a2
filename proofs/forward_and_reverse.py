"""An order and its reverse give exactly 1/φ, for every n from 3 to 50."""

from verifier import Claim, build, certify, prove

families = [build("forward-reverse", n) for n in range(3, 51)]

proof = prove([Claim.family(family, "TPR = golden") for family in families], map(certify, families))
