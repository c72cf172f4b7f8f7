"""Open Matrix (OMX) files, in which transport models keep their skims and their demand."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ksp._errors import InputError, UsageError, require
from ksp._options import Path

if TYPE_CHECKING:
    import pandas


def write_omx(
    path: Path,
    matrices: Mapping[str, ArrayLike],
    zones: Sequence[Any] | None = None,
    destinations: Sequence[Any] | None = None,
) -> None:
    """Saves matrices of one shape, by name. The file is replaced at once or not at all.

    `zones` are the ids of the rows, and of the columns too unless `destinations` has those.
    """
    require("h5py")
    import h5py

    arrays = {name: np.asarray(matrix) for name, matrix in matrices.items()}
    shapes = {array.shape for array in arrays.values()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 2 or 0 in shape:
        raise UsageError("an OMX file holds one or more matrices, all of one shape and none empty")
    if unfit := [name for name in arrays if "/" in name or not name]:
        raise UsageError(f"{unfit[0]!r} cannot name a matrix of an OMX file")
    lookups = _lookups(shape, zones, destinations)

    target = pathlib.Path(path)
    unfinished = target.with_name(f".{target.name}.{os.urandom(6).hex()}")
    try:
        with h5py.File(unfinished, "x") as file:
            file.attrs["OMX_VERSION"] = np.bytes_("0.2")
            file.attrs["SHAPE"] = np.array(shape, dtype=np.int32)
            data, lookup = file.create_group("data"), file.create_group("lookup")
            for name, array in arrays.items():
                # The format asks for chunks, and allows only zlib.
                data.create_dataset(name, data=array, compression="gzip", compression_opts=1, shuffle=True)
            for name, (ids, dimension) in lookups.items():
                made = lookup.create_dataset(name, data=_stored_ids(ids))
                if dimension is not None:
                    made.attrs["DIM"] = np.int32(dimension)
        unfinished.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot write: {_cause(error)}") from None
    finally:
        unfinished.unlink(missing_ok=True)


def read_omx(path: Path, matrix: str | None = None, lookup: str | None = None) -> pandas.DataFrame:
    """One matrix with its zones' ids on both axes, which `Graph.flows` and the like take as demand.

    `matrix` and `lookup` may be left out where the file has only one. Without a lookup, zones count from 1.
    """
    require("h5py")
    require("pandas")
    import h5py
    import pandas

    try:
        with h5py.File(path, "r") as file:
            if not isinstance(file.get("data"), h5py.Group) or len(file["data"]) == 0:
                raise InputError(f"{path}: this HDF5 file is no OMX file: it has no matrix under /data")
            stored = file["data"][_chosen(path, "matrix", matrix, list(file["data"]))]
            if len(getattr(stored, "shape", ())) != 2 or stored.dtype.kind not in "biuf":
                raise InputError(f"{path}: {stored.name} is not a matrix of numbers")
            values = stored[()].astype(np.float64)
            if "NA" in stored.attrs:
                values[np.isin(values, np.asarray(stored.attrs["NA"], dtype=np.float64))] = np.nan
            lookups = dict(file.get("lookup", {}))
            if lookup is not None:
                lookups = {lookup: lookups[_chosen(path, "lookup", lookup, list(lookups))]}
            rows, columns = (_axis_ids(path, lookups, values.shape[axis], axis) for axis in (0, 1))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot read it as an OMX file: {_cause(error)}") from None
    return pandas.DataFrame(values, index=rows, columns=columns)


def _cause(error: OSError) -> str:
    return os.strerror(error.errno) if error.errno else str(error)


def _lookups(
    shape: tuple[int, ...], zones: Sequence[Any] | None, destinations: Sequence[Any] | None
) -> dict[str, tuple[list[Any], int | None]]:
    """Each with the one dimension that it is for, if it is not for both."""
    if zones is None:
        if destinations is not None:
            raise UsageError("destinations needs zones, the ids of the rows")
        return {}
    rows, columns = list(zones), list(zones if destinations is None else destinations)
    if (len(rows), len(columns)) != shape:
        raise UsageError(f"{len(rows)} by {len(columns)} ids do not fit matrices of {shape[0]} by {shape[1]}")
    return (
        {"zones": (rows, None)} if rows == columns else {"origins": (rows, 0), "destinations": (columns, 1)}
    )


def _stored_ids(ids: list[Any]) -> Any:
    """Most programs take only 32-bit ids."""
    for kind, bits in ((np.int32, 31), (np.int64, 63)):
        if all(isinstance(zone, int | np.integer) and abs(int(zone)) < 2**bits for zone in ids):
            return np.array(ids, dtype=kind)
    return np.array([str(zone).encode() for zone in ids])


def _chosen(path: Path, what: str, wanted: str | None, names: list[str]) -> str:
    if wanted in names or (wanted is None and len(names) == 1):
        return wanted or names[0]
    fault = f"has no {what} {wanted!r}" if wanted is not None else f"needs {what}=NAME"
    raise UsageError(f"{path} {fault}; it has {', '.join(map(repr, names)) or 'none'}")


def _axis_ids(path: Path, lookups: dict[str, Any], size: int, axis: int) -> list[Any]:
    meant = {name: ids for name, ids in lookups.items() if np.all(ids.attrs.get("DIM", axis) == axis)}
    fitting = [name for name, ids in meant.items() if getattr(ids, "shape", None) == (size,)]
    if not fitting:
        return list(range(1, size + 1))
    name = _chosen(path, "lookup", None, fitting)
    ids = [
        zone.decode(errors="replace") if isinstance(zone, bytes) else zone
        for zone in meant[name][()].tolist()
    ]
    if len(set(ids)) < size:
        raise InputError(f"{path}: the lookup {name!r} has an id twice, so it does not name zones")
    return ids
