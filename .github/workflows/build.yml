name: Tests and wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  tests:
    name: Tests, ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    env:
      PATHING_REQUIRE_COMPILED: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install -e ".[dev]"
      # CI is emptied because it forbids skipping, and the outside maps are not in the repository.
      - name: Tests, with windows
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb xauth xdotool libgl1 libglx-mesa0 \
            libgl1-mesa-dri libglu1-mesa libegl1 fontconfig fonts-dejavu-core fonts-liberation
          CI='' xvfb-run -a -s "-screen 0 1280x720x24" pytest -n auto
      - name: Tests that need no OpenGL 3.3
        if: runner.os != 'Linux'
        run: CI='' PATHING_NO_DISPLAY=1 pytest -n auto
      - name: Style and types
        if: runner.os == 'Linux' && matrix.python == '3.11'
        run: ruff check && ruff format --check && mypy

  no-compiler:
    name: No compiler, ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install, with the system's compiler hidden
        env:
          CC: no-such-compiler
          # setuptools ignores CC on Windows. With this it looks for MSVC only on PATH, in vain.
          DISTUTILS_USE_SDK: "1"
        run: python -m pip install --verbose . 2>&1 | tee install.log
      - run: grep "Successfully installed ziglang" install.log
      - run: python .ci/use_install.py compiled

  wheels:
    name: Wheels, ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install "cibuildwheel>=3,<4"
      - run: python -m cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl
          if-no-files-found: error
