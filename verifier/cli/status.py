"""Exit statuses. Scripts depend on them."""

ANSWERED = 0
REJECTED = 1
BAD_INPUT = 2
OUT_OF_TIME = 3
INTERRUPTED = 130


def status_after(stopped: str | None) -> int:
    """The status of a command whose computation ended for this reason."""
    return {"time-limit": OUT_OF_TIME, "interrupted": INTERRUPTED}.get(stopped or "", ANSWERED)
