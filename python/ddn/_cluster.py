"""Jobs on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from ._convert import extra

if TYPE_CHECKING:
    import distributed

# Each job holds its whole plan, so the scheduler gets no more of them at once.
JOBS_IN_FLIGHT = 5000


def run_jobs(
    client: distributed.Client,
    jobs: Iterator[tuple[int, str]],
    measure: Callable[[str], str],
    keep: Callable[[int, str], None],
) -> None:
    """Have workers ``measure`` each numbered job, and ``keep`` each outcome as it comes."""
    pending: dict[Any, int] = {}
    finished = extra("distributed").as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for run, job in islice(jobs, count):
            future = client.submit(measure, job, pure=False)
            pending[future] = run
            finished.add(future)

    try:
        submit(JOBS_IN_FLIGHT)
        for future in finished:
            keep(pending.pop(future), future.result())
            future.release()
            submit(1)
    finally:
        client.cancel(list(pending))
