"""μ as a relief, and the Plotly library that this tab and the Step tab draw with."""

from explorer.compute.threads import in_thread
from explorer.kit.figures import plotly_library, space_figure
from explorer.kit.view import Handlers, Message, View
from explorer.state.choices import LOOK_CHOICES
from explorer.style.methods import NAMES


class ReliefView(View):
    def connect(self) -> None:
        self.follow(self._draw, "relief", state=["lines", *LOOK_CHOICES], scene=["runs", "frame"], patient=True)

    async def _draw(self) -> None:
        frame, runs, state = self.scene.frame, self.scene.runs, self.state
        if frame.subject.space == "sphere":
            self.link.publish(
                "relief", await space_figure("relief", frame, runs, state.camera, state.look, state.lines)
            )
            self.link.publish(
                "reliefKey", [(globe, NAMES[globe], runs.colour(globe)) for globe in runs.by_globe]
            )

    def handlers(self) -> Handlers:
        return {"plotly": self.on_plotly}

    async def on_plotly(self, message: Message) -> None:
        """Sent over the socket, the library arrives the same way in a notebook and behind a proxy."""
        message["line"].send("plotly", await in_thread("slow", plotly_library))
