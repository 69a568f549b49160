# python3 read_fwf.py TASK FILE OUTPUT [verify]: prints the milliseconds that the task took and, to verify, a checksum.
import sys
import time

import numpy
import pandas

start = time.perf_counter()
table = pandas.read_fwf(sys.argv[2], widths=[58] + [13] * 138, skiprows=4, header=None)
elapsed = 1000 * (time.perf_counter() - start)
values = table.iloc[:, 1:].to_numpy().ravel() if len(sys.argv) > 4 else numpy.zeros(0)
values = values[abs(values) < 4e35]
filled = values[values != 0]
print(elapsed, values.size, (numpy.sign(filled) * (numpy.log10(abs(filled)) + 20)).sum())
