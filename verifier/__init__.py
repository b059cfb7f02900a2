"""Proofs by computation about families of permutations.

The names in ``__all__`` are the public API. Everything in the submodules is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verifier.version import VERSION

if TYPE_CHECKING:
    from verifier.centering.certification import Certification as Certification
    from verifier.centering.certification import Item as Item
    from verifier.centering.certification import certify as certify
    from verifier.centering.models import centering_lp as centering_lp
    from verifier.checker.fields import Rejected as Rejected
    from verifier.checker.proof import FalseClaim as FalseClaim
    from verifier.checker.verified import Verified as Verified
    from verifier.checking import check as check
    from verifier.constructions.every import all_families as all_families
    from verifier.constructions.named import build as build
    from verifier.constructions.pairwise import independence as independence
    from verifier.errors import InputError as InputError
    from verifier.family import Family as Family
    from verifier.formats.reading import read as read
    from verifier.formats.writing import write as write
    from verifier.pictures.plotting import plot as plot
    from verifier.proving import Claim as Claim
    from verifier.proving import Proof as Proof
    from verifier.proving import prove as prove
    from verifier.ratio.bounding import Bound as Bound
    from verifier.ratio.bounding import bound as bound
    from verifier.ratio.searching.result import RatioSearchResult as RatioSearchResult
    from verifier.searching.result import SearchResult as SearchResult
    from verifier.searching.smallest import search as search
    from verifier.stopping.evaluation import evaluate as evaluate
    from verifier.stopping.hard import instance as instance

__version__ = VERSION

# Loaded on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "Bound": "ratio.bounding",
    "Certification": "centering.certification",
    "Claim": "proving",
    "FalseClaim": "checker.proof",
    "Family": "family",
    "InputError": "errors",
    "Item": "centering.certification",
    "Proof": "proving",
    "RatioSearchResult": "ratio.searching.result",
    "Rejected": "checker.fields",
    "SearchResult": "searching.result",
    "Verified": "checker.verified",
    "all_families": "constructions.every",
    "bound": "ratio.bounding",
    "build": "constructions.named",
    "centering_lp": "centering.models",
    "certify": "centering.certification",
    "check": "checking",
    "evaluate": "stopping.evaluation",
    "independence": "constructions.pairwise",
    "instance": "stopping.hard",
    "plot": "pictures.plotting",
    "prove": "proving",
    "read": "formats.reading",
    "search": "searching.smallest",
    "write": "formats.writing",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verifier' has no attribute {name!r}")
    return getattr(import_module(f"verifier.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
