"""Rhino models (.3dm), in and out."""

from curvedesigner.formats.rhino.reader import read
from curvedesigner.formats.rhino.writer import write, write_hull

__all__ = ["read", "write", "write_hull"]
