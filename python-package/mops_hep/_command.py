"""The command `mops`."""

import os
import signal
import sys

from . import _native


def main() -> int:
    """Does what the program's arguments say, and returns the exit status."""
    # Python's handler only leaves a note for the interpreter, which does not run again until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The extra `pythia` installs into this interpreter, which need not be on the path.
    os.environ.setdefault("MOPS_PYTHON", sys.executable)
    return _native.command(sys.argv, _native.__file__)
