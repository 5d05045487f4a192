"""The geometry of the current step, in three dimensions."""

from explorer.plots import space_figure
from explorer.state import LOOK_CHOICES
from explorer.views.base import View


class StepView(View):
    def connect(self) -> None:
        self.follow(self._draw, "step", state=["step", "method", *LOOK_CHOICES], scene=["runs"], grace=5)

    async def _draw(self) -> None:
        if not self.link.has_published("step"):
            # The first figure brings the Plotly library with it, which would hold up the globes.
            await self.scene.settled()
        state, runs = self.state, self.scene.runs
        if runs.frame.subject.has_globes:
            self.link.publish(
                "step", await space_figure("step", runs, state.method, state.step or 0, state.look)
            )
