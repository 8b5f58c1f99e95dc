"""The command line. Exit status: 0 done, 1 some runs failed, 2 bad input, 130 interrupted."""

import os
import signal
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from cyclopts import App, CycloptsError, Parameter

import bbob_emo
from bbob_emo.core.errors import InputError, input_error

if TYPE_CHECKING:
    from bbob_emo._internal import postprocess, suites

# A command's module is imported only if it is the one called, and imports what is heavy inside its function.
_COMMANDS = {
    "run": ("run:run", "Run algorithms on a suite, or finish a campaign that was interrupted."),
    "status": ("status:status", "Show which runs of a campaign are done, failed and left."),
    "report": ("report:report", "Draw ECDFs and tables from result folders and archives."),
    "reference": ("reference:reference", "Make best-known hypervolumes or reference sets from runs, for reports."),
    "import": ("importing:import_files", "Store final populations from other tools, to compare them with your runs."),
    "export": ("export:export", "Write runs in IOHprofiler's format."),
    "pack": ("pack:pack", "Check that a campaign is complete, and write the archives for a BBOB workshop."),
    "compact": ("compact:compact", "Store a campaign's finished runs in few files, for quotas that count files."),
    "list": ("listing:listing", "List the algorithms and the suites."),
    "reproduce": ("reproduce:reproduce", "Repeat a paper's experiment, and compare with its figures."),
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # how batch systems end a job
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a label may not fit the terminal's encoding
    try:
        status = _app(arguments[0] if arguments else "")(arguments, exit_on_error=False, print_error=False)
        sys.stdout.flush()
    except CycloptsError as error:
        return _complain(str(error), 2)
    except InputError as error:
        return _complain(str(error), 2)
    except _package_errors() as error:
        return _complain(str(input_error(error)), 2)
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        return _complain(str(error), 1)
    except KeyboardInterrupt:
        return 130
    return status if isinstance(status, int) else 0


def _package_errors() -> tuple[type["suites.SuiteError"], type["postprocess.ReportError"]]:
    """What `suites` and `postprocess` raise for bad input. They are imported only once something has gone wrong."""
    from bbob_emo._internal import postprocess, suites

    return suites.SuiteError, postprocess.ReportError


def _app(called: str) -> App:
    app = App(
        name="bbob-emo",
        help=bbob_emo.__doc__,
        version=bbob_emo.__version__,
        help_format="plaintext",
        default_parameter=Parameter(negative=()),
        result_action="return_value",
        suppress_keyboard_interrupt=False,
    )
    for position, (name, (target, summary)) in enumerate(_COMMANDS.items()):
        if name == called:
            module, _, function = target.partition(":")
            app.command(getattr(import_module(f".{module}", __name__), function), name=name)
        else:
            app.command(App(name=name, help=summary, sort_key=position))
    return app


def _complain(message: str, status: int) -> int:
    print(f"bbob-emo: {message}", file=sys.stderr)
    return status
