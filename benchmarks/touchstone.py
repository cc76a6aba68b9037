"""The peer's side of touchstone.mjs: reads a four-port file with scikit-rf and converts it to mixed mode."""

import json
import sys
import time

import numpy

# Old releases of scikit-rf use aliases that NumPy has dropped, and new ones expect numpy.typing to be loaded.
import numpy.typing

for alias in (complex, float, int, bool):
    vars(numpy).setdefault(alias.__name__, alias)

import skrf

wall, cpu = time.perf_counter(), time.process_time()
network = skrf.Network(sys.argv[1])
read = time.perf_counter() - wall
network.se2gmm(p=2)
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu

try:
    import resource

    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
except ImportError:
    megabytes = None

sdd21 = network.s[:, 1, 0].sum()
result = {"wall": wall, "cpu": cpu, "read": read, "megabytes": megabytes, "sdd21": [sdd21.real, sdd21.imag]}
print(json.dumps({"version": skrf.__version__, **result}))
