"""The `resurs` command."""

import argparse
import io
import locale
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword
from pathlib import Path
from typing import NoReturn

from resurs_app import __version__
from resurs_app.language import N_, _, say
from resurs_app.language.catalog import LANGUAGES, set_language, supported_language
from resurs_app.messages import UserError
from resurs_app.terminal import complain

_COMMANDS = {
    "run": N_("Compute every analysis of a project."),
    "import": N_("Take a table into a project, as a new analysis or a new inspection."),
    "table": N_("Show how a table file is read."),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        text = say("{problem}. See “{command} --help”.", problem=message, command=self.prog)
        raise UserError("wrong_call", text)


def main(arguments: Sequence[str] | None = None) -> int:
    # Our matrices are small: on a busy machine, threads that wait for a core treble the time.
    for library in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
        os.environ.setdefault(f"{library}_THREADS", "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        set_language("en" if "--json" in words else _system_language())
        chosen = _with_language(_Parser(prog="resurs", add_help=False)).parse_known_args(words)
        language, words = chosen[0].language, chosen[1]
        if language:
            set_language(language)
        if words and words[0] in _COMMANDS:
            return _run_command(words[0], words[1:])
        return _open_window(words, language)
    except UserError as error:
        complain(error.message.text)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has gone; keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from resurs_app.crash_log import log_crash

        complain(log_crash(error))
        return 3


def _system_language() -> str:
    names = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return supported_language(next(filter(None, names), None) or locale.getlocale()[0] or "")


def _with_language(parser: _Parser) -> _Parser:
    parser.allow_abbrev = False
    parser.add_argument("--language", choices=LANGUAGES, help=_("the language of all text"))
    return parser


def _run_command(name: str, words: list[str]) -> int:
    command = import_module(f"resurs_app.commands.{name}{'_' * iskeyword(name)}")
    parser = _with_language(_Parser(prog=f"resurs {name}", description=_(_COMMANDS[name])))
    command.add_arguments(parser)
    status: int = command.run(parser.parse_args(words))
    return status


def _open_window(words: list[str], language: str | None) -> int:
    parser = _Parser(
        prog="resurs",
        description=_("Open the window of Resurs, the residual life calculator."),
        epilog="\n".join(f"resurs {name} …\t{_(text)}" for name, text in _COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "project", nargs="?", metavar="PROJECT", type=Path, help=_("the project file")
    )
    parser.add_argument("--version", action="version", version=f"Resurs {__version__}")
    project = _with_language(parser).parse_args(words).project
    from resurs_app.startup import open_window

    return open_window(project, language)
