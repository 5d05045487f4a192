"""The dashboard for other people's apps: parameters to link, and views to lay out."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from threading import RLock
from typing import Any

import panel as pn
import param

from explorer.compute.jobs import running_loop
from explorer.link.component import prepare_notebook
from explorer.page.checked import CheckedTogether, resolved
from explorer.page.dashboard import Dashboard
from explorer.page.registry import PARTS, VIEWS
from explorer.state import changes
from explorer.state.choices import State
from explorer.state.python_values import NAMES, change_for, value_of
from solvers import InputError, Tensor
from solvers.basics.errors import quoted

_WHOLE_HEIGHT = 780


@cache
def _unchecked(kind: type) -> type:
    """That kind of parameter, so that Panel picks the right widget. The Explorer checks its values."""
    return type(kind.__name__, (kind,), {"__slots__": (), "_validate": lambda self, value: None})


def _parameter_like(name: str) -> Any:
    model = State.param[NAMES[name]]
    label = model.label if model.label == "ω" else model.label[0].upper() + model.label[1:]
    shared = {"label": label, "allow_refs": True}
    if name == "tensor":
        return _unchecked(param.Parameter)(doc="The T of T + ωS.", **shared)
    if name == "omega":
        return _unchecked(param.Number)(softbounds=(-0.15, 0.25), step=0.001, **shared)
    if isinstance(model, param.Selector):
        return _unchecked(param.Selector)(objects=dict(model.names), default=model.default, **shared)
    limits = {"bounds": model.bounds} if isinstance(model, param.Number) else {}
    kind: Any = type(model)
    return _unchecked(kind)(default=model.default, allow_None=model.allow_None, **shared, **limits)


class Explorer(CheckedTogether, pn.viewable.Viewer):
    """The dashboard, opened on `tensor` or on T_ω. Panel shows it whole, and `view` gives one part of it.

    Its parameters are `tensor` and the choices of the page's address, such as `omega`, `start`, `pair`,
    `method` and `camera`. Each takes a value, or a reference such as a widget. Setting one changes the page,
    and the page sets them back. A bad value raises `InputError` and changes nothing, in `param.update` too.

    >>> import panel as pn
    >>> from explorer import Explorer
    >>> slider = pn.widgets.FloatSlider(value=0.1, start=0, end=0.25)
    >>> app = Explorer(omega=slider, method="ncm")
    >>> slider.value = 0.2
    >>> app.omega
    0.2
    """

    spectrum = param.Parameter(None, constant=True, doc="The Spectrum on show, or None before there is one.")

    _together = NAMES

    def __init__(self, tensor: Tensor | None = None, **choices: Any) -> None:
        parameters = type(self).param
        if unknown := choices.keys() - (set(parameters) - {"spectrum"}):
            raise InputError(f"There is no choice {quoted(min(unknown))}. Choose from {', '.join(NAMES)}.")
        # A subclass may have defaults of its own.
        defaults = {name: parameters[name].default for name in NAMES}
        given = {name: value for name, value in defaults.items() if value is not Explorer.param[name].default}
        given |= choices if tensor is None else choices | {"tensor": tensor}
        opening = resolved({name: value for name, value in given.items() if name in NAMES})
        self._dashboard = dashboard = Dashboard(change_for(opening, {"subject": None}), embedded=True)
        # The state as it will be once the changes on their way to the event loop have arrived.
        self._state = dashboard.state.param.values()
        self._underway: list[dict[str, Any]] = []
        # The program may set values on any thread, and the page's must not be taken up meanwhile.
        self._lock = RLock()
        # What the program has set, and the page is yet to be told.
        self._asked: dict[str, Any] = {}
        # What is being taken from the page just now.
        self._adopting: dict[str, Any] = {}
        super().__init__(**{name: value_of(name, self._state) for name in NAMES} | given)
        prepare_notebook()
        self.param.watch(self._push, list(NAMES), onlychanged=False)
        dashboard.state.param.watch(self._pull_soon, ["subject", *NAMES.values()])
        dashboard.scene.param.watch(self._pull_soon, "frame")
        self._push()
        dashboard.call(dashboard.scene.redraw)

    def view(self, name: str, **layout: Any) -> pn.viewable.Viewable:
        """One view that follows this app: "globes", "table", "omega", or a tab's name as in the address.

        `layout` takes Panel's usual `width`, `height`, `sizing_mode` and `margin`.

        >>> from explorer import Explorer
        >>> Explorer().view("table", width=500).width
        500

        >>> import explorer, panel
        >>> app = explorer.Explorer()
        >>> len(panel.Row(app.view("globes"), app.view("table", width=400)))
        2
        """
        if not isinstance(name, str) or name not in PARTS:
            raise InputError(f"There is no view {quoted(name)}. Choose from {', '.join(PARTS)}.")
        sizing = "fixed" if "width" in layout else "stretch_width"
        usual = {"height": VIEWS[name].height, "min_width": 300, "sizing_mode": sizing, "margin": 5}
        if layout.get("sizing_mode") in ("stretch_both", "stretch_height"):
            usual["min_height"] = usual.pop("height")
        return self._dashboard.component(name, **usual | layout)

    def __panel__(self) -> pn.viewable.Viewable:
        return self._dashboard.component(height=_WHOLE_HEIGHT, sizing_mode="stretch_width", margin=0)

    @contextmanager
    def _checking(self, values: dict[str, Any]) -> Iterator[None]:
        # What came from the page need not go back, even if a linked widget repeats it.
        news = {name: value for name, value in values.items() if value is not self._adopting.get(name, ...)}
        if "tensor" in news and "omega" not in values and self._follows_reference("omega"):
            news["omega"] = self.omega
        before, old = self._asked, {name: getattr(self, name) for name in news}
        if news:
            changes.plan(self._state, change_for(before | news, self._state))
            with self._lock:
                self._asked = before | news
        try:
            yield
        except Exception:
            # If it was a watcher that failed, the values are set, and the page must still hear of them.
            for name in old.keys() - before.keys():
                if getattr(self, name) is old[name]:
                    self._asked.pop(name, None)
            raise

    def _push(self, *events: Any) -> None:
        with self._lock:
            asked, self._asked = {name: getattr(self, name) for name in self._asked}, {}
            if asked:
                change = change_for(asked, self._state)
                planned = self._state | changes.plan(self._state, change)
                self._underway.append(change)
                self._dashboard.call(partial(self._apply, change))
                self._adopt(planned, keeping=asked)

    def _apply(self, change: dict[str, Any]) -> None:
        self._underway.remove(change)
        self._dashboard.link.gesture = tuple(change)  # so that a linked slider's drag is one step
        changes.apply(self._dashboard.state, change | {"moving": False})

    def _pull_soon(self, *events: Any) -> None:
        # In a turn of its own, so that a fault in the user's callbacks cannot leave the page half changed.
        if loop := running_loop():
            loop.call_soon(self._pull)

    def _pull(self) -> None:
        with self._lock:
            if not self._underway and not self._asked:
                self._adopt(self._dashboard.state.param.values(), keeping={})
        frame = self._dashboard.scene.frame
        if frame and frame.spectrum is not self.spectrum:
            with param.parameterized.batch_call_watchers(self), param.edit_constant(self):
                self.spectrum = frame.spectrum

    def _adopt(self, state: dict[str, Any], keeping: dict[str, Any]) -> None:
        """Takes up what differs from the last state seen. What the user has just set stays as they wrote it."""
        before, self._state = self._state, state
        values = {name: value_of(name, state) for name in NAMES if name not in keeping}
        news = {name: value for name, value in values.items() if value != value_of(name, before)}
        outer, self._adopting = self._adopting, news
        try:
            self._update_keeping_references(news)
        finally:
            self._adopting = outer


for _name in NAMES:
    Explorer.param.add_parameter(_name, _parameter_like(_name))
