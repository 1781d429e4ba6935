"""A connection to the user's Dask cluster, for proofs and for sweeps."""

import asyncio
import logging
import pickle
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib.metadata import version
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from groundswell import __version__
from groundswell.errors import InputError, SolverError

try:
    import distributed
except ImportError:
    raise InputError('a scheduler needs Dask: install "groundswell[dask]"') from None

CONNECT_SECONDS, CLOSE_SECONDS = 15.0, 0.3
COUNT_SECONDS = 1
"""How often the workers are counted."""


@contextmanager
def connected(address: str) -> Iterator[distributed.Client]:
    """A client of a cluster that runs this machine's versions of Python, Dask and Groundswell."""
    logger = logging.getLogger("distributed")
    level, client = logger.level, None
    logger.setLevel(logging.CRITICAL + 1)  # it logs a traceback for each failure that we report
    logging.getLogger("distributed.client").addFilter(_is_news)
    try:
        client = _client(address)
        _check_versions(client, address)
        yield client
    finally:
        if client is not None:
            with suppress(Exception):
                client.close(timeout=CLOSE_SECONDS)
        logger.setLevel(level)


def _is_news(record: logging.LogRecord) -> bool:
    """A client that is closed while it reconnects logs its own cancellation, some time later."""
    return not (record.exc_info and record.exc_info[0] is asyncio.CancelledError)


def _client(address: str) -> distributed.Client:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", distributed.versions.VersionMismatchWarning)
            return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        if not isinstance(error, OSError):  # another version may answer, and not understand
            _require_dask(address, "the scheduler", _ask_versions(address))
        raise InputError(f'no Dask scheduler answers at "{address}": {error}') from None


def _ask_versions(address: str) -> dict[str, Any] | None:
    """The scheduler's versions, by the one request that every version of Dask knows."""

    async def ask() -> Any:
        security = distributed.Security().get_connection_args("client")
        async with distributed.rpc(address, connection_args=security) as scheduler:
            return await asyncio.wait_for(scheduler.versions(), CONNECT_SECONDS)

    with suppress(Exception), ThreadPoolExecutor(1) as thread:  # a notebook's own loop is busy
        return dict(thread.submit(asyncio.run, ask()).result())
    return None


def _require_dask(address: str, machine: str, versions: dict[str, Any] | None) -> None:
    if versions is not None:
        packages, python = versions["packages"], "{}.{}".format(*sys.version_info)
        _require(address, machine, "Dask", packages["distributed"], version("distributed"))
        _require(address, machine, "Python", ".".join(packages["python"].split(".")[:2]), python)


def _check_versions(client: distributed.Client, address: str) -> None:
    def installed() -> str | None:  # a local function is sent whole, and so needs no Groundswell
        try:
            import groundswell
        except ImportError:
            return None
        return groundswell.__version__

    def machines(scheduler: Any, workers: dict[str, Any]) -> dict[str, Any]:
        return {"the scheduler": scheduler} | {f"worker {at}": got for at, got in workers.items()}

    _require_dask(address, "the scheduler", _ask_versions(address))
    with _failures():
        reported: Any = client.get_versions()
        for worker, versions in reported["workers"].items():
            _require_dask(address, f"worker {worker}", versions)
        found = machines(
            client.run_on_scheduler(installed), client.run(installed, on_error="ignore")
        )
    for machine, theirs in found.items():
        _require(address, machine, "Groundswell", theirs, __version__)


def _require(address: str, machine: str, package: str, theirs: str | None, ours: str) -> None:
    if theirs != ours:
        has = f"no {package}" if theirs is None else f"another version of {package}, {theirs}"
        raise InputError(
            f'{machine} of the cluster at "{address}" has {has}; '
            f"install this machine's version, {ours}, on all of them"
        )


def in_version(wanted: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the function on a worker, which may have joined after the versions were checked."""
    if wanted != __version__:
        raise SolverError(f"a worker has Groundswell {__version__}, and this machine {wanted}")
    return function(*arguments)


@contextmanager
def _failures() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (Exception, CancelledError) as error:
        gone = isinstance(error, CancelledError | OSError)
        cause = "its scheduler is gone, or has dropped the tasks" if gone else repr(error)
        raise SolverError(f"the Dask cluster failed ({cause})") from error


class Cluster:
    """What a proof needs of a client. Any failure of the cluster raises `SolverError`."""

    def __init__(self, client: distributed.Client) -> None:
        self.client = client
        self._threads, self._counted = 0, -float(COUNT_SECONDS)

    @property
    def threads(self) -> int:
        """Of all workers together."""
        if monotonic() - self._counted >= COUNT_SECONDS:
            with _failures():
                self._threads, self._counted = sum(self.client.nthreads().values()), monotonic()
        return self._threads


class Tasks:
    """Calls of one function with one first argument, which a worker unpacks only once.

    Each task carries all that it needs: Dask would crowd tasks on the worker that holds a shared
    input. It gives the tasks of a lost worker to another.
    """

    def __init__(self, cluster: Cluster, function: Callable[..., Any], first: object) -> None:
        self._client, self._call = cluster.client, _pack((function, first))
        self._labels: dict[Any, Any] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()

    def __len__(self) -> int:
        return len(self._labels)

    def submit(self, label: Any, *arguments: Any) -> None:
        with _failures():
            task = in_version, __version__, _perform, self._call, _pack(arguments)
            future = self._client.submit(*task, pure=False)
            self._labels[future] = label
            future.add_done_callback(self._done.put)

    def next_done(self, seconds: float) -> tuple[Any, Any] | None:
        """The label and the result of a task that ends within so many seconds."""
        with _failures(), suppress(Empty):
            if (future := self._done.get(timeout=seconds)) in self._labels:
                result = _unpack(future.result(timeout=CONNECT_SECONDS))
                return self._labels.pop(future), result
        return None

    def forget(self) -> None:
        """Wait for none of them any longer. Dask drops a task that nobody holds."""
        self._labels.clear()


def _pack(value: object) -> bytes:
    """The tree's arrays are mostly zeros."""
    return zlib.compress(pickle.dumps(value), 1)


def _unpack(packed: bytes) -> Any:
    return pickle.loads(zlib.decompress(packed))


_unpack_once = lru_cache(maxsize=2)(_unpack)


def _perform(call: bytes, arguments: bytes) -> bytes:
    function, first = _unpack_once(call)
    return _pack(function(first, *_unpack(arguments)))
