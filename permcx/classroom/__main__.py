"""The command that lays out an nbgrader course, updates one, or deals its unlabelled series."""

import argparse
from pathlib import Path

from permcx.classroom._course import lay_out_course, update_course
from permcx.classroom._unlabelled import HANDOUTS, KEY, SECRET, UNLABELLED, deal


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m permcx.classroom",
        description="Lay out an nbgrader course from the book's exercises.",
    )
    parser.add_argument(
        "folder", type=Path, help="the course's folder: new or empty, to lay it out"
    )
    parser.add_argument(
        "--book", type=Path, default=Path("book"), help="the folder of chapters (default: book)"
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--update",
        action="store_true",
        help="give an existing course the present marking and the assignments that it lacks",
    )
    instead.add_argument(
        "--deal",
        nargs="+",
        metavar="STUDENT",
        help=f"write these students' own series for the assignment {UNLABELLED}, and the key",
    )
    arguments = parser.parse_args()
    try:
        _act(arguments)
    except (OSError, ValueError) as error:
        parser.exit(1, f"error: {error}\n")


def _act(arguments: argparse.Namespace) -> None:
    folder = arguments.folder
    if arguments.deal:
        deal(folder, arguments.deal)
        print(f"Send each student the two files in their own folder in {folder / HANDOUTS}.")
        print(f"Keep {folder / SECRET} and {folder / KEY} to yourself.")
    elif arguments.update:
        names = update_course(folder, arguments.book)
        print(f"{folder} is up to date. New assignments: {', '.join(names) or 'none'}.")
        print("To mark earlier work again, run nbgrader autograde with --force.")
    else:
        names = lay_out_course(folder, arguments.book)
        print(f"{folder} holds {len(names)} assignments:", *names, sep="\n  ")
        print(f"In that folder, set the first with: nbgrader generate_assignment {names[0]}")


if __name__ == "__main__":
    main()
