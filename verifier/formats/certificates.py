"""The family that a certificate speaks of. Its claims are not checked here."""

import numpy as np

from verifier.errors import InputError
from verifier.family import Family
from verifier.formats.options import Reading
from verifier.formats.source import json_value, naming


def is_certificate(text: str) -> bool:
    return (
        text[:200].lstrip().startswith("{") and '"tpr-certificate"' in text and '"format"' in text
    )


def read_certificate(text: str) -> Reading:
    certificate = json_value(text)
    stated = certificate.get("family")
    if not isinstance(stated, dict) or not isinstance(stated.get("orders"), list):
        raise InputError("this certificate holds no single family")
    with naming("family.orders"):
        family = Family(stated["orders"])
    if stated.get("n") != family.n or family.labels != tuple(range(1, family.n + 1)):
        raise InputError("family.orders must list the items from 1 to family.n")
    meta = certificate.get("meta")
    labels = meta.get("labels") if isinstance(meta, dict) else None
    if labels is not None:
        plain = isinstance(labels, list) and set(map(type, labels)) <= {int, str}
        if not plain or not len(set(labels)) == len(labels) == family.n:
            raise InputError("meta.labels must hold one label for each item, all distinct")
        family = Family(np.array(labels, dtype=object)[family._table], family.counts)
    return Reading(family, "a certificate")
