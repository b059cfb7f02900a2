"""``tpr check``: the stand-alone checker, under the main command."""

from argparse import ArgumentParser, Namespace

from verifier.checker import command


def add_arguments(parser: ArgumentParser) -> None:
    command.add_arguments(parser)


def run(arguments: Namespace) -> int:
    return command.run(arguments)
