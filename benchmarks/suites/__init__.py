"""The races' instances, as the JSON of instance files. A name's family is its part before the first dash.

A seed's instances depend on the order of the random draws, so changing that order outdates every figure.
"""
