"""The checker: all that a referee has to trust.

It imports only the standard library and itself, so a copy of this folder runs anywhere as
``python -m checker CERTIFICATE``.
"""
