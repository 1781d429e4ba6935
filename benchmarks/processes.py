"""A Dask cluster on loopback, started as a user would start one."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask_cluster(count: int) -> Iterator[tuple[str, list[subprocess.Popen[bytes]]]]:
    """The scheduler's address, and so many workers of one thread, with the kernels loaded."""
    from distributed import Client

    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory())

        def start(program: str, *arguments: object) -> subprocess.Popen[bytes]:
            command = [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK_ONLY]
            process = subprocess.Popen([*command, *map(str, arguments)], stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        def load_kernels() -> None:
            import groundswell as gs

            gs.solve(gs.generate("ic", candidates=4, voters=1000), method="tree")

        card = Path(folder, "scheduler.json")
        scheduler = start("dask_scheduler", "--port", 0, "--scheduler-file", card)
        while not (card.exists() and card.read_text().strip().endswith("}")):
            if scheduler.poll() is not None:
                raise SystemExit("the Dask scheduler did not start")
            time.sleep(0.1)
        address = json.loads(card.read_text())["address"]
        alone = ["--no-nanny", "--nthreads", 1, "--local-directory", folder]
        workers = [start("dask_worker", address, *alone) for _ in range(count)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=120)
            client.run(load_kernels)
        yield address, workers
