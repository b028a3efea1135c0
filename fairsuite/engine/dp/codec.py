# cython: infer_types=True
"""A state of a bag as one integer: what each problem tells the DP.

Every vertex has a slot of `bits` bits that no other vertex of its bags has. A slot is 0 if its vertex is
taken, or not there. A set of slots is given by their lowest bits, and all ones is no state at all.
"""

import cython

from fairsuite.model.arrays import words

if not cython.compiled:
    from fairsuite.model.arrays import Bool, i32, u64


class Codec:
    """`near[slot]` are the slot's neighbors in the bag, and `doubled[slot]` those by a double edge.

    A vertex that is left out starts with one of `labels` labels. A further vertex in a bag brings about
    `growth` times the states. If `pruned_growth` is not 0, states can be compared by `lacks`, and that is the
    growth once the needless ones are dropped.
    """

    def __init__(self, bits: int, labels: int, slots: int, growth: float) -> None:
        self.bits = bits
        self.labels = labels
        self.slots = slots
        self.growth = growth
        self.pruned_growth = 0.0
        self.near = words(64)
        self.doubled = words(64)

    def label(self, slot: i32, which: i32, mark: i32) -> u64:
        """The code of a vertex that is left out, and has no edge yet."""
        code: u64 = which + 1
        return code << self.bits * slot

    def shared(self, code: u64) -> u64:
        """The part of a code on which two states must agree to be joined."""
        return code

    def join(self, left: u64, right: u64) -> u64:
        return left | right

    def lacks(self, code: u64, other: u64) -> u64:
        """Given one `shared` part: a bit in each slot whose demand `other` has met and `code` has not."""
        return 0

    def is_viable(self, code: u64, slots: u64) -> Bool:
        """False if the bag's edges at these slots, which are still to come, already rule the state out."""
        return True

    def forget(self, code: u64, slot: i32, bag: u64) -> u64:
        """Add the edges of a slot to a viable state of the whole bag, and clear the slot."""
        ones: u64 = (1 << self.bits) - 1
        return code & ~(ones << self.bits * slot)
