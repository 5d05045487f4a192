"""The controls, which show and set the state as text."""

from secrets import token_hex

import param

from explorer.kit.view import Handlers, Message, View
from explorer.state import changes
from explorer.state.address import write_choice
from explorer.state.choices import CHOICES, MAX_ZOOM, State
from explorer.style import methods
from explorer.style.words import omega_text
from solvers.basics.limits import MAX_UPLOAD_BYTES
from solvers.basics.rationals import as_fraction

_OPTIONS = {
    name: list(State.param[name].names.items())
    for name in CHOICES
    if isinstance(State.param[name], param.Selector)
}


class ControlsView(View):
    def connect(self) -> None:
        self._name = token_hex(4)
        self.watch(self._show, state=[*CHOICES, "subject", "moving"])

    def on_connect(self) -> None:
        limits = {"maxZoom": MAX_ZOOM, "maxUpload": MAX_UPLOAD_BYTES}
        looks = {globe: {"name": name, "dash": methods.DASHES[globe]} for globe, name in methods.NAMES.items()}
        app = {"app": self._name, "embedded": self.context.embedded}
        self.link.publish("setup", {"options": _OPTIONS, "methods": looks, **app, **limits})
        self._show()

    def handlers(self) -> Handlers:
        return {"set": self.on_set, "type_size": self.on_type_size, "rest": self.on_rest}

    async def on_set(self, message: Message) -> None:
        values = dict(message["values"])
        if "omega" in values:  # Only here is it known which letter the user's box has.
            as_fraction(str(values["omega"]).strip(), values.get("vary") or self.state.subject.letter)
        await self.choose(changes.read_change(values) | {"moving": message.get("moving", False)})

    async def on_type_size(self, message: Message) -> None:
        self.state.type_size = message["size"]

    async def on_rest(self, message: Message) -> None:
        self.state.moving = False

    def _show(self) -> None:
        state, subject = self.state, self.state.subject
        texts = {name: write_choice(name, getattr(state, name)) for name in CHOICES if name != "entries"}
        texts["omega"] = omega_text(state.omega)
        texts |= {"shown": ",".join(state.shown), "running": ",".join(state.running), "space": subject.space}
        # A polynomial may be long, so it travels only when it changes.
        long = {name: texts.pop(name) for name in ("polynomial", "along", "own")}
        if not (state.moving and subject.formula):  # Each frame rewrites it, which would wake every control.
            self.link.publish("texts", long)
        facts = {
            "sphere": state.draws,
            "family": subject.has_slider,
            "is_t_omega": subject.is_t_omega,
            "has_parameter": bool(subject.parameter),
            "has_entries": state.entries is not None,
        }
        self.link.publish("choices", texts | {name: str(int(value)) for name, value in facts.items()})
