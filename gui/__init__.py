"""The editor. It shows and edits cases; it holds no modelling."""
