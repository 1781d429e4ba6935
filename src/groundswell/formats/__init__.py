"""Files and objects in, files out."""

from groundswell.formats.loading import load, read
from groundswell.formats.writing import write

__all__ = ["load", "read", "write"]
