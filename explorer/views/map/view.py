"""The map of the whole sphere. Its script orders pictures from the sampler, and needs nothing more."""

from explorer.kit.view import View


class MapView(View):
    pass
