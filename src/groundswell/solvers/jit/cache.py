"""Kernels' machine code on disk, one file for each fingerprint.

There is no index for processes to race over. A file starts with the checksum of the rest, so a
damaged one is a miss. The cache only saves time: no failure to read or write it is an error.
"""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import uuid4

from llvmlite.binding import parse_assembly, parse_bitcode
from numba import config
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.misc.appdirs import user_cache_dir

from groundswell.solvers.jit.fingerprint import fingerprint

CHECKSUM_BYTES = sha256().digest_size


def folders() -> list[Path]:
    """Where code is looked for. It is saved in the first that can be written to."""
    if config.CACHE_DIR:
        return [Path(config.CACHE_DIR, "groundswell")]
    return [Path(__file__).with_name("__pycache__"), Path(user_cache_dir("groundswell", False))]


class KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, kernel: Callable[..., Any]) -> None:
        self._kernel = kernel

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Unlike Numba's own, this does not first import all of the compiler."""
        name = self._file_name(signature, context.codegen())
        for folder in folders():
            with suppress(OSError):
                content = (folder / name).read_bytes()
                checksum, code = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
                if checksum == _checksum(name, code):
                    return _restored(code, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # it holds addresses of this process
            return
        name, code = self._file_name(signature, compiled.codegen), _serialised(compiled)
        for folder in folders():
            with suppress(OSError):
                _write_whole(folder / name, _checksum(name, code) + code)
                break

    def _file_name(self, signature: Any, codegen: Any) -> str:
        processor = sha256(repr(codegen.magic_tuple()).encode()).hexdigest()[:8]
        return f"{self._kernel.__name__}-{fingerprint(self._kernel, signature)}-{processor}.nbc"


def _serialised(compiled: Any) -> bytes:
    """Numba would parse all of the intermediate code at each load, to learn which functions it
    defines. It gets a stub with those names, and the whole only if another kernel links it."""
    (name, kind, (machine_code, bitcode)), *rest = compiled._reduce()
    functions = compiled.library.get_defined_functions()
    exported = [each.name for each in functions if each.linkage.name != "internal"]
    stub = parse_assembly("".join(f'define void @"{each}"() {{ ret void }}' for each in exported))
    content: bytes = dumps((bitcode, (name, kind, (machine_code, stub.as_bitcode())), *rest))
    return content


def _restored(code: bytes, context: Any) -> Any:
    if b"NRT_" in code:  # Numba's run-time library is compiled at each start, and seldom needed
        rtsys.initialize(context)
    bitcode, *parts = pickle.loads(code)
    compiled = CompileResult._rebuild(context, *parts)
    compiled.library._get_module_for_linking = lambda: parse_bitcode(bitcode)
    return compiled


def _checksum(name: str, code: bytes) -> bytes:
    return sha256(os.fsencode(name) + code).digest()


def _write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(f".{uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
