"""The type of a vertex's name, in which instances and results are generic."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    # Type checkers bring this module along. The default lets a bare `Instance` mean `Instance[Any]`.
    from typing_extensions import TypeVar

    V = TypeVar("V", bound=Hashable, default=Any, covariant=True)
    Name = TypeVar("Name", bound=Hashable, default=Any)
else:
    from typing import TypeVar

    V = TypeVar("V", bound=Hashable, covariant=True)
    Name = TypeVar("Name", bound=Hashable)
