"""The `blindrx` command, with `blindrx hdl-test` for the bench."""

import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    if sys.argv[1:2] == ["hdl-test"]:
        # Imported only here, since the bench needs a system that the rest does not.
        from blindrx_tb import hdl_test, project

        del sys.argv[1]
        project.run_main(hdl_test.main)
    # Python would hold Ctrl-C back until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_command_line(["blindrx", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
