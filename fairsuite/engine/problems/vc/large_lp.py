"""A cover's large LP has only the rows of cliques, edges among them."""

from fairsuite.engine.lp.row_action import RowAction as LargeLp

__all__ = ["LargeLp"]
