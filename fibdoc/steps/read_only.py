"""A mapping for results to hand out. A `MappingProxyType` could not be pickled or copied."""

from typing import NoReturn, TypeVar

T = TypeVar("T")


class ReadOnly(dict[str, T]):
    """A dictionary that cannot be changed. A copy of it is an ordinary one."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("this mapping is read-only")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)
