"""Prints, for each "path group dimension" line, the table as netCDF4 and as xarray read it."""
import json
import sys
import warnings

import netCDF4
import numpy
import xarray

warnings.simplefilter("ignore")


def plain(value):
    if value is numpy.ma.masked or value is None:
        return None
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, numpy.integer):
        return int(value) if abs(int(value)) < 2**53 else str(value)
    if isinstance(value, (float, numpy.floating)):
        # The text of a 32-bit real is its shortest.
        return float(str(value)) if numpy.isfinite(value) else None if numpy.isnan(value) else str(value)
    instant = numpy.datetime64(value if isinstance(value, numpy.datetime64) else value.isoformat(), "us")
    return None if numpy.isnat(instant) else f"{(instant + numpy.timedelta64(500, 'us')).astype('datetime64[ms]')}Z"


def by_netcdf4(variable):
    values = variable[:]
    if values.dtype == "S1" and values.ndim > 1:
        values = netCDF4.chartostring(values)
    if " since " in getattr(variable, "units", ""):
        values = netCDF4.num2date(values, variable.units, getattr(variable, "calendar", "standard"))
    return [plain(value) for value in values.ravel()]


def lies_along(variable, dimension):
    own = variable.get_dims()[:-1] if variable.dtype == "S1" and variable.ndim > 1 else variable.get_dims()
    return [one.name for one in own if one.name == dimension or one.size != 1] == [dimension]


for line in sys.stdin:
    path, group, dimension = json.loads(line)
    with netCDF4.Dataset(path) as file:
        variables = {n: v for n, v in (file[group] if group else file).variables.items() if lies_along(v, dimension)}
        found = {
            "netcdf4": {name: by_netcdf4(variable) for name, variable in variables.items()},
            "attributes": {name: {key: str(value) for key, value in v.__dict__.items()} for name, v in variables.items()},
        }
    with xarray.open_dataset(path, group=group or None, decode_timedelta=False) as data:
        found["xarray"] = {name: [plain(value) for value in data[name].values.ravel()] for name in variables}
    print(json.dumps(found))
