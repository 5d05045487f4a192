"""The state that the driver and the vector code share: a row a quantity, and a column a lane."""

from solvers.methods.stopping import Outcome

# One bit each of a 64-bit mask.
LANE_COUNT = 64

LENGTH = 0  # the squared length of the last step, or NO_STEP
COUNTDOWN = 1  # steps until the driver wants to see this lane again
LANDMARK = 2  # |x₁| at the point remembered for finding cycles
DAMPING = 3
VALUE, RESIDUAL = 4, 5  # μ and ‖g‖, once measured
SQUARED_RESIDUAL, GAIN, SIZE, RECIPROCAL = 6, 7, 8, 9  # handed from one stage of a sweep to the next
TOLERANCE, SQUARED_TOLERANCE, SHIFT, UNIT = 10, 11, 12, 13  # the same in every lane
# From here come two vectors of n rows each: x, and the proposed point.
POINT = 14
VECTOR_COUNT = 2

NO_STEP = -1.0


# The kernels give an outcome as its position here.
OUTCOMES = (Outcome.CONVERGED, Outcome.STEP_LIMIT, Outcome.SINGULAR, Outcome.STALLED, Outcome.CYCLE)
CONVERGED, STEP_LIMIT, SINGULAR, STALLED, CYCLE = range(len(OUTCOMES))
