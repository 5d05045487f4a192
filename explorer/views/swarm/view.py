"""Dots that follow their runs. Their script orders the positions from the sampler, and needs nothing more."""

from explorer.kit.view import View


class SwarmView(View):
    pass
