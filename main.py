"""Starts Voltpipe: the same as the `voltpipe` command."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    # A windowed executable has no streams, nor have its child processes, and libraries count on them.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115

    multiprocessing.freeze_support()  # in the executable, child processes start here too

    from cli.app import main

    sys.exit(main())
