"""Builds the package: setuptools, plus a C compiler from PyPI for a machine that has none."""
