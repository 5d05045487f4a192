"""Running a script in Node: the one that is installed, or else the one that Playwright ships."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import playwright

from solvers.kernels import javascript
from solvers.kernels.runs import Runner
from solvers.methods.registry import step_limit


def evaluate(expression):
    """The expression's value, through JSON, with the driver in scope."""
    node = shutil.which("node") or next(Path(playwright.__file__).parent.glob("driver/node*"))
    plain = "(key, value) => ArrayBuffer.isView(value) ? Array.from(value) : value"
    script = f"{javascript.driver()}\nconsole.log(JSON.stringify({expression}, {plain}));"
    done = subprocess.run([node], input=script, capture_output=True, encoding="utf-8", timeout=120)
    assert not done.returncode, done.stderr[-2000:]
    return json.loads(done.stdout)


def runner(tensor, settings, **options):
    program = javascript.program(tensor.order, settings, dimension=tensor.dimension, **options)
    return f"createRunner({program}, {json.dumps(javascript.parameters(tensor, settings), allow_nan=False)})"


def firm_among(settled, tensor, settings, starts):
    """Leaves out the few starts where basins mix so finely that the last bits choose among them."""
    nudges = 1e-12 * np.random.RandomState(0).standard_normal((16, *starts.shape))
    ends = [Runner(tensor, settings).run(starts + nudge, step_limit(settings)).vectors for nudge in nudges]
    firm = np.ptp(ends, axis=0).max(axis=1) < 1e-6
    assert firm[settled].mean() > 0.95
    return settled & firm
