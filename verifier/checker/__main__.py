"""``python -m checker CERTIFICATE...``"""

from argparse import ArgumentParser

from .command import add_arguments, run

if __name__ == "__main__":
    parser = ArgumentParser(prog="checker", description="Verify TPR certificates.")
    add_arguments(parser)
    raise SystemExit(run(parser.parse_args()))
