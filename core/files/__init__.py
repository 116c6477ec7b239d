"""What every reader and writer of files keeps to."""
