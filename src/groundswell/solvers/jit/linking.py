"""Numba's pipeline, adapted so that each kernel is one self-contained piece of machine code.

Numba gives every function a global symbol, made of a counter and an abridged list of its argument
types. Neither is unique across processes, so code from the cache could be linked to a namesake that
was compiled for other arguments. Here a kernel exports only its entry points, under a name that
holds its whole fingerprint.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from groundswell.solvers.jit.fingerprint import fingerprint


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


class _Sealed(JITCodeLibrary):  # type: ignore[misc]
    """A library whose only global functions are those with `tag` in their names."""

    tag: str

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and self.tag not in function.name:
                function.linkage = "internal"
        super()._optimize_final_module()


class SelfContained(Compiler):  # type: ignore[misc]
    """A pipeline for kernels."""

    def _compile_bytecode(self) -> Any:
        state, identity = self.state, self.state.func_id
        identity.unique_id = int(fingerprint(identity.func, state.args), 16)
        state.library = _Sealed(state.targetctx.codegen(), identity.func_qualname)
        state.library.tag = str(identity.unique_id)
        state.library.enable_object_caching()
        return super()._compile_bytecode()
