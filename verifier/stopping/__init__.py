"""Distributions, hard instances and stopping rules, in floating point. Nothing here is a proof."""
