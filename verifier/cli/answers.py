"""The output of a command whose answer is plain JSON, and no certificate."""

import json
from argparse import ArgumentParser, Namespace

from verifier.cli.output import add_output_file, deliver_text


def add_answer_output(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print only JSON")
    add_output_file(parser, "the JSON")


def deliver_answer(arguments: Namespace, answer: object, report: list[str]) -> None:
    """Saves the JSON if asked to, then prints it or the report. Fractions become strings."""
    text = json.dumps(answer, default=str, allow_nan=False) + "\n"
    if arguments.output not in (None, "-"):
        deliver_text(arguments, text)
    print(text.rstrip() if arguments.json or arguments.output == "-" else "\n".join(report))
