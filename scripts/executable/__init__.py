"""Building the executable: the parts of pyinstaller.spec, and the command that runs it."""
