"""python parquet.py TASK INPUT OUTPUT"""
import sys

task, path, output = sys.argv[1:4]
if task == "pyarrow":
    from pyarrow import csv, parquet

    parquet.write_table(csv.read_csv(path, parse_options=csv.ParseOptions(delimiter=" ")), output)
else:
    import polars

    if task == "ndjson":
        # Polars refuses "NaN" among numbers, unless it may take it for null.
        table = polars.read_ndjson(path, ignore_errors=True)
    elif task == "csv":
        table = polars.read_csv(path)
    else:
        # Polars takes a number with blanks before it only where it is told the type.
        names = ["UTC"] + [f"var_{index}" for index in range(102)]
        schema = dict.fromkeys(names, polars.Float64)
        table = polars.read_csv(path, skip_rows=119, has_header=False, schema=schema, null_values="    -999999")
    table.write_parquet(output, compression="snappy")
