"""``python -m verifier`` is the ``tpr`` command."""

from verifier.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
