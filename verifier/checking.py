"""The stand-alone checker, for Python programs."""

import os

from verifier.certificate import Certified, Json
from verifier.checker.fields import NotACertificate
from verifier.checker.kinds import verify
from verifier.checker.loading import load
from verifier.checker.verified import Verified
from verifier.errors import InputError
from verifier.family import Family
from verifier.files import FilePath


def check(certificate: Certified | Json | FilePath) -> Verified:
    """Verifies a result, a certificate or a file, and returns the statements that it proves.

    Raises ``Rejected`` if a claim is not proved, and ``InputError`` if it is no certificate.

    >>> from verifier import certify
    >>> check(certify([[1, 2, 3], [3, 2, 1]])).statements[-1]
    'TPR <= 1/phi'
    """
    try:
        return verify(certificate_of(certificate))
    except NotACertificate as fault:
        raise InputError(str(fault)) from None


def certificate_of(source: Certified | Json | FilePath) -> Json:
    """The JSON values of a result or a file, not yet verified."""
    if isinstance(source, Certified):
        return source.certificate()
    if isinstance(source, Family):
        raise InputError("a family is no certificate: pass certify(family) or bound(family)")
    if not isinstance(source, str | os.PathLike):
        return source
    try:
        certificate: Json = load(os.fspath(source))
    except NotACertificate as fault:
        raise InputError(f"{source}: {fault}") from None
    return certificate
