"""Starts Voltpipe: the same as the `voltpipe` command."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()  # in the executable, child processes start here too

    from cli.app import main

    sys.exit(main())
