"""Two short cuts through Numba's internals, which halve the first run and every later start."""

from typing import Any

from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys


class _Unfinished(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class LinkOnly(Compiler):  # type: ignore[misc]
    """A pipeline for functions that only other compiled functions call.

    Numba optimises every function and turns it into machine code, together with all that it calls,
    and does so again for each caller. This stops at the intermediate code, so that the work is done
    once, in the kernel.
    """

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Unfinished(self.state.targetctx.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        # Numba files a compiled function under its entry point, which must be a unique built-in.
        done = super().compile_extra(function)._replace(entry_point=object().__sizeof__)
        done.target_context.insert_user_function(done.entry_point, done.fndesc, [done.library])
        return done


class QuickCache(FunctionCache):  # type: ignore[misc]
    """Loads machine code without first importing all of Numba's compiler."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            found = self._load_overload(signature, context)
            # Two processes that compile at once can file one's code under the other's signature.
            return found if found and found.signature.args == tuple(signature) else None
