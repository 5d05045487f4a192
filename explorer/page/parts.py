"""The dashboard for other people's apps: parameters to link, and views to lay out."""

from functools import cache, partial
from typing import Any

import panel as pn
import param

from explorer.compute.jobs import running_loop
from explorer.link.component import prepare_notebook
from explorer.page.dashboard import Dashboard
from explorer.page.registry import PARTS, VIEWS
from explorer.state import changes
from explorer.state.choices import State
from explorer.state.python_values import NAMES, change_for, value_of
from solvers import InputError, Tensor
from solvers.basics.errors import quoted

_WHOLE_HEIGHT = 780


@cache
def _checked(kind: type) -> type:
    """That kind of parameter, so that Panel picks the right widget, but checked by the Explorer that has it."""

    def validate(self: Any, value: Any) -> None:
        if isinstance(self.owner, Explorer):
            self.owner._check(self.name, value)

    return type(kind.__name__, (kind,), {"__slots__": (), "_validate": validate})


def _parameter_like(name: str) -> Any:
    model = State.param[NAMES[name]]
    label = model.label if model.label == "ω" else model.label[0].upper() + model.label[1:]
    if name == "tensor":
        return _checked(param.Parameter)(label=label, doc="The T of T + ωS.")
    if name == "omega":
        return _checked(param.Number)(label=label, softbounds=(-0.15, 0.25), step=0.001)
    if isinstance(model, param.Selector):
        return _checked(param.Selector)(objects=dict(model.names), default=model.default, label=label)
    limits = {"bounds": model.bounds} if isinstance(model, param.Number) else {}
    kind: Any = type(model)
    return _checked(kind)(default=model.default, allow_None=model.allow_None, label=label, **limits)


class Explorer(pn.viewable.Viewer):
    """The dashboard, opened on `tensor` or on T_ω. Panel shows it whole, and `view` gives one part of it.

    Its parameters are `tensor` and the choices of the page's address, such as `omega`, `start`, `pair`,
    `method` and `camera`. Setting one changes the page, and the page sets them back. A bad value raises
    `InputError` and changes nothing.

    >>> import explorer, solvers
    >>> app = explorer.Explorer(solvers.preset("cube"), method="ncm")
    >>> app.omega = 0.1
    >>> app.omega, app.method
    (0.1, 'ncm')
    """

    spectrum = param.Parameter(None, constant=True, doc="The Spectrum on show, or None before there is one.")

    def __init__(self, tensor: Tensor | None = None, **choices: Any) -> None:
        named = {"name": choices.pop("name")} if "name" in choices else {}
        if unknown := choices.keys() - NAMES.keys():
            raise InputError(f"There is no choice {quoted(min(unknown))}. Choose from {', '.join(NAMES)}.")
        given = choices if tensor is None else choices | {"tensor": tensor}
        dashboard = Dashboard(change_for(given, {"subject": None}), embedded=True)
        super().__init__(**named)
        prepare_notebook()
        self._dashboard = dashboard
        # The state as it will be once the changes on their way to the event loop have arrived.
        self._state = dashboard.state.param.values()
        self._underway: list[dict[str, Any]] = []
        # The parameters' values when they last agreed with that.
        self._agreed = {name: given.get(name, value_of(name, self._state)) for name in NAMES}
        self.param.objects()  # This gives the instance parameters of its own, which know whom to ask.
        self.param.update(self._agreed)
        self.param.watch(self._push, list(NAMES), onlychanged=False)
        dashboard.state.param.watch(self._pull_soon, ["subject", *NAMES.values()])
        dashboard.scene.param.watch(self._pull_soon, "frame")
        dashboard.call(dashboard.scene.redraw)

    def view(self, name: str, **layout: Any) -> pn.viewable.Viewable:
        """One view that follows this app: "globes", "table", "omega", or a tab's name as in the address.

        `layout` takes Panel's usual `width`, `height`, `sizing_mode` and `margin`.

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

    def _changed(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in NAMES if getattr(self, name) is not self._agreed[name]}

    def _check(self, name: str, value: Any) -> None:
        if value is not self._agreed[name]:
            changes.plan(self._state, change_for(self._changed() | {name: value}, self._state))

    def _push(self, *events: Any) -> None:
        if changed := self._changed():
            change = change_for(changed, self._state)
            planned = self._state | changes.plan(self._state, change)
            self._agreed |= changed
            self._underway.append(change)
            self._dashboard.call(partial(self._apply, change))
            self._adopt(planned, keeping=changed)

    def _apply(self, change: dict[str, Any]) -> None:
        self._underway.remove(change)
        self._dashboard.link.gesture = tuple(change)  # so that a linked slider's drag is one step
        changes.apply(self._dashboard.state, change | {"moving": False})

    def _pull_soon(self, *events: Any) -> None:
        # In a turn of its own, so that a fault in the user's callbacks cannot leave the page half changed.
        if loop := running_loop():
            loop.call_soon(self._pull)

    def _pull(self) -> None:
        if not self._underway:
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
        self._agreed |= news
        self.param.update(news)


for _name in NAMES:
    Explorer.param.add_parameter(_name, _parameter_like(_name))
