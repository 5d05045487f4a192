"""Parameters that are checked together, since each one's meaning depends on the others.

Param checks and sets the values of an update one by one, so a refusal leaves it half made, and order matters.
It has no hook around a whole update. So this file alone uses its private names: `_update`, through which
`update`, `trigger`, references and the end of a `with` all pass, and the record of references.
"""

import inspect
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from threading import get_ident
from typing import Any, ClassVar

from param.parameterized import Parameterized, Parameters, Skip, _syncing, resolve_ref, resolve_value

_GIVES_LATER = (inspect.iscoroutinefunction, inspect.isasyncgenfunction, inspect.isgeneratorfunction)


def resolved(values: Mapping[str, Any]) -> dict[str, Any]:
    """Each reference, such as a widget, is replaced by its value, or left out if it has none yet."""
    plain = {}
    for name, value in values.items():
        if not any(test(value) for test in _GIVES_LATER):
            with suppress(Skip):
                plain[name] = resolve_value(value, False) if resolve_ref(value, False) else value
    return {name: value for name, value in plain.items() if value is not Skip}


class _CheckingParameters(Parameters):
    """An instance's `param`."""

    def _update(self, values: Any = (), /, **more: Any) -> dict[str, Any]:
        owner, given = self.self, dict(values if isinstance(values, Collection | Iterator) else (), **more)
        ours = {name: value for name, value in given.items() if name in owner._together}
        others = {name: value for name, value in given.items() if name not in ours}
        with owner._checking(resolved(ours)), owner._letting_through(ours):
            # Param may yet refuse one of the others, so they go first.
            return super()._update(others | ours)

    def trigger(self, *names: str) -> None:
        # Param would stay in its triggering mode after a refusal.
        owner = self.self
        with owner._checking({name: getattr(owner, name) for name in names if name in owner._together}):
            super().trigger(*names)


class _Namespace:
    def __get__(self, instance: Any, owner: Any) -> Parameters:
        return owner._param__parameters if instance is None else _CheckingParameters(owner, self=instance)


class CheckedTogether(Parameterized):
    """Whatever sets parameters named in `_together` passes `_checking` first, with all its values at once."""

    param = _Namespace()
    _together: ClassVar[Collection[str]] = ()

    def __init__(self, **values: Any) -> None:
        self._let_through: set[tuple[int, str]] = set()
        with self._letting_through(values):
            super().__init__(**values)

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self._together:
            super().__setattr__(name, value)
        elif (get_ident(), name) in self._let_through:
            self._let_through.remove((get_ident(), name))
            super().__setattr__(name, value)
        else:
            self.param.update({name: value})

    def _checking(self, values: dict[str, Any]) -> Any:
        """A context in which these are set. To refuse them, it raises on entry."""
        raise NotImplementedError

    @contextmanager
    def _letting_through(self, names: Collection[str]) -> Iterator[None]:
        """Each may be set once, by this thread. What a watcher sets in turn is checked afresh."""
        passes = {(get_ident(), name) for name in names}
        self._let_through |= passes
        try:
            yield
        finally:
            self._let_through -= passes

    def _follows_reference(self, name: str) -> bool:
        return name in self._param__private.refs

    def _update_keeping_references(self, values: dict[str, Any]) -> None:
        """As Panel takes a change from the browser. A plain update would cut the links."""
        with _syncing(self, values):
            self.param.update(values)
