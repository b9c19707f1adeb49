name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        command: [test]
        python: ["3.11"]
        include:
          - { system: ubuntu-latest, command: newest, python: "3.14" }
          - { system: ubuntu-latest, command: oldest, python: "3.11" }
          - { system: ubuntu-latest, command: check, python: "3.11" }
          - { system: ubuntu-latest, command: wheel, python: "3.11" }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python packaging/dev.py ${{ matrix.command }}

  bundle:
    needs: test
    if: github.event_name != 'pull_request'
    strategy:
      fail-fast: false
      matrix:
        # The older Linux, since a bundle runs only where the C library is at least as new as its builder's.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install innosetup --no-progress
      - run: python packaging/dev.py bundle
      - run: dist/lacuna/lacuna-cli restore resources/cracked-print.jpg -o "$RUNNER_TEMP/restored.jpg"
      - run: python packaging/installer.py
      - uses: actions/upload-artifact@v4
        with:
          name: lacuna-${{ runner.os }}
          path: dist/Lacuna-*
          if-no-files-found: error
