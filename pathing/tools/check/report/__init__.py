"""The report: one web page that needs no other file and no network."""

from pathing.tools.check.report.document import page

__all__ = ["page"]
