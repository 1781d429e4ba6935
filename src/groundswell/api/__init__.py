"""The functions that users call, one file each. Their keywords mirror the commands' options."""

from typing import Any

import groundswell


def __getattr__(name: str) -> Any:
    """They are found here too, without one command's having to import them all."""
    if name not in ("diffuse", "margin", "read", "solve", "verify", "write"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(groundswell, name)
