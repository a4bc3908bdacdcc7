"""Studies: scenarios repeated over seeds, with a report."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._cluster import run_jobs
from ._convert import FileOrDict, PathLike, as_source

if TYPE_CHECKING:
    import distributed


def study(
    scenarios: FileOrDict | Sequence[FileOrDict],
    output: PathLike,
    *,
    runs: int = 50,
    set: Mapping[str, Any] | None = None,
    client: distributed.Client | None = None,
    force: bool = False,
    threads: int | None = None,
) -> dict[str, Any]:
    """Repeat scenarios over seeds, as ``ddn study`` does, and return the content of ``study.json``.

    Each scenario is a file or a dict. Several are set side by side, each against the first. The
    ``output`` folder gets ``report.html``. Finished runs are kept, and not done again; ``force``
    starts over.

    With a Dask ``client``, the runs go to its workers, which need this package and no shared disk.
    The files are the same either way.
    """
    if runs < 1:
        raise ValueError(f"`runs` is {runs}; give a whole number from 1")
    is_one = isinstance(scenarios, str) or not isinstance(scenarios, Sequence)
    several: Any = [scenarios] if is_one else scenarios
    sources, folder = [as_source(scenario) for scenario in several], Path(output)
    with closing(_native.Study(sources, dict(set or {}), runs, folder, force)) as native:
        for remark in native.remarks():
            warnings.warn(remark, stacklevel=2)
        if client is None:
            native.run_here(threads)
        else:
            jobs = ((run, native.job(run)) for run in native.missing())
            run_jobs(client, jobs, _measure, native.add)
        for warning in native.finish():
            warnings.warn(warning, stacklevel=2)
    return dict(json.loads((folder / "study.json").read_text(encoding="utf-8")))


def _measure(job: str) -> str:
    return _native.measure_for_study(job)
