"""The machine that we run on: child processes, memory and folders."""
