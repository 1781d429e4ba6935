"""The process in which an outside solver runs: `python -m ...worker SOLVER`.

Solvers print from C, ignore requests to stop, and can crash. In a process of their own they can
be silenced and killed. Requests and reports are pickled on the standard streams.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from queue import SimpleQueue
from threading import Lock, Thread

from groundswell.solvers.mip.backends.messages import Report, Request, Send


def main(solver: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    requests: SimpleQueue[Request] = SimpleQueue()
    Thread(target=_listen, args=[requests], daemon=True).start()
    lock = Lock()

    def send(report: Report) -> None:
        with lock:
            pickle.dump(report, channel)
            channel.flush()

    while True:
        request = requests.get()
        try:
            report = _load(solver)(request, send)
        except Exception as error:
            report = Report(failure=str(error.__context__ or error) or type(error).__name__)
        send(report._replace(last=True))


def _load(solver: str) -> Callable[[Request, Send], Report]:
    if solver == "cp-sat":
        from groundswell.solvers.mip.backends.cpsat import solve
    elif solver == "gurobi":
        from groundswell.solvers.mip.backends.gurobi import solve
    else:
        from groundswell.solvers.mip.backends.mathopt import solve
    return solve


def _listen(requests: "SimpleQueue[Request]") -> None:
    """Pass requests on, and end the process with its parent, even in the middle of a solve."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
