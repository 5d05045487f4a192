"""The geometry of the current step, in three dimensions."""

from explorer.kit.figures import space_figure
from explorer.kit.view import View
from explorer.state.choices import LOOK_CHOICES


class StepView(View):
    under = ("trace",)  # for its player

    def connect(self) -> None:
        choices = ["step", "method", "moving", *LOOK_CHOICES]
        self.follow(self._draw, "step", state=choices, scene=["runs"], grace=5)

    async def _draw(self) -> None:
        if not self.link.has_published("step"):
            # The first figure brings the Plotly library with it, which would hold up the globes.
            await self.scene.settled()
        state, runs = self.state, self.scene.runs
        # Redrawing it takes the browser longer than the globes do, so it waits until ω is at rest.
        if runs.frame.subject.space == "sphere" and not state.moving and state.method in runs.by_globe:
            figure, key = await space_figure("step", runs, state.method, state.step or 0, state.look)
            self.link.publish("step", figure)
            self.link.publish("stepKey", key | {"chosen": state.method})
