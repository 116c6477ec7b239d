name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu: a Linux build needs at least the C library that it was built with.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: python dev.py build
      - run: python dev.py smoke
      - uses: actions/upload-artifact@v4
        with:
          name: voltpipe-${{ runner.os }}
          path: dist/voltpipe-*
          compression-level: 0
          if-no-files-found: error
      - run: python dev.py test
      - run: python dev.py lint
        if: runner.os == 'Linux'
      - run: python dev.py package
        if: runner.os == 'Linux'
