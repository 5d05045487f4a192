"""The ω slider: its value, its span and its stops."""

from explorer.kit.view import View


class OmegaView(View):
    height = 52

    def connect(self) -> None:
        self.watch(self.on_connect, state=["subject"])

    def on_connect(self) -> None:
        subject = self.state.subject
        self.link.publish(
            "omega",
            {
                "name": subject.parameter or "ω",
                "value": float(subject.omega),
                "window": [float(end) for end in subject.window],
                "stops": [[float(stop), str(stop)] for stop in subject.stops],
            },
        )
