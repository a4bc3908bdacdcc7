"""Sweeps, on local threads or on a Dask cluster."""

from __future__ import annotations

from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._cluster import run_jobs
from ._convert import FileOrDict, PathLike, as_source

if TYPE_CHECKING:
    import distributed


def sweep(
    sweep: FileOrDict,
    output: PathLike | None = None,
    *,
    client: distributed.Client | None = None,
    force: bool = False,
    threads: int | None = None,
) -> list[dict[str, Any]]:
    """Run a scenario over a grid of values and seeds, and return the rows of ``results.csv``.

    The sweep is a file, or a dict with the same keys; its ``scenario`` is a path or a dict. With an
    ``output``, the folder is that of ``ddn sweep``: finished runs are kept, and not done again.
    ``force`` starts over.

    With a Dask ``client``, the runs go to its workers, which need this package and no shared disk.
    The rows are the same either way. An empty cell is ``None``, and a run that failed has an
    ``error``.
    """
    folder = None if output is None else Path(output)
    with closing(_native.Sweep(*as_source(sweep), folder, force)) as native:
        if client is None:
            native.run_here(threads)
        else:
            _run_on(client, native)
        header, *rows = native.finish()
    return [dict(zip(header, map(_value, row), strict=True)) for row in rows]


def _measure(job: str, tail: float) -> str:
    return _native.measure(job, tail)


def _run_on(client: distributed.Client, native: _native.Sweep) -> None:
    jobs = ((run, job) for run in native.missing() if (job := native.job(run)) is not None)
    run_jobs(client, jobs, partial(_measure, tail=native.tail()), native.add)


def _value(cell: str) -> int | float | str | None:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(cell)
    return cell or None
