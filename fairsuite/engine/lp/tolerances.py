"""Tolerances of the floating-point code. They follow from the arithmetic, so a run cannot change them."""

ZERO = 1e-11  # what cancellation leaves
PRIMAL_TOLERANCE = 1e-7  # by which a variable may pass its bound
DUAL_TOLERANCE = 1e-9  # by which a reduced cost may have the wrong sign; it is below the perturbation
GREATEST_DIVISOR = 1e6  # of unperturbed costs, so that a difference of 1 stays well above that tolerance
INTEGRAL_TOLERANCE = 1e-5  # within which a value counts as whole
LEAST_PIVOT = 1e-7  # smaller pivots ruin the factors
LU_THRESHOLD = 0.1  # the least pivot of a factorization, as a share of its column's largest entry
MOST_UPDATES = 120  # of the factors, before the basis is factorized anew
LEAST_VIOLATION = 0.03  # a row that is violated by less counts as met: it costs more time than it gains
