"""All that the user has chosen. Each parameter with a label is mirrored in the page's address."""

from dataclasses import astuple, replace
from fractions import Fraction

import param

from explorer.style import methods
from explorer.style.themes import THEMES, Theme
from solvers.analysis.sampling import Camera
from solvers.basics.limits import MAX_ORDER, MIN_ORDER
from solvers.methods.formula import Formula
from solvers.methods.settings import Settings
from solvers.tensors.generators import KINDS
from solvers.tensors.presets import DEFAULT_OMEGA, PRESETS

SOURCES = {
    "The family T_ω": "t-omega",
    **{preset.title: name for name, preset in PRESETS.items() if name != "t-omega"},
    "Random": "random",
    "Your polynomial": "polynomial",
    "Your entries": "entries",
}
# The basin globes. The first three always run, and each may run one of several variants.
GLOBES = {name: globe for globe, name in methods.NAMES.items()}
USUAL_GLOBES = ("mu", "hopm", "ncm", "oncm")
FIELDS = {"value": "mu", "f = ½‖g‖²": "residual", "det Hₚ": "determinant"}
# Each tab is the folder of that name in `views`.
TABS = {
    "Trace": "trace",
    "Step": "step",
    "Inspector": "inspector",
    "Map": "map",
    "Relief": "relief",
    "Bifurcation": "bifurcation",
    "Entries": "entries",
    "Export": "export",
}
PANELS = ("omega", "table", "tabs")
MAP_COLOURINGS = {"eigenpair": "pair", "steps": "steps", "disagreement": "disagreement"}

# A picture stores its step counts in 14 bits, and one visitor must not be able to order hours of work.
MAX_STEPS = 10_000
MAX_ZOOM = 1e5


class Exact(param.Parameter):
    """A fraction."""


class Numbers(param.Parameter):
    """A tuple of floats, or None."""


class Point(Numbers):
    """A non-zero vector with the tensor's dimension, or None."""


class Slice(Point):
    """Three independent vectors with the tensor's dimension, one after another, or None."""


class Globes(param.Parameter):
    """A tuple of the globes' names, or None for the usual ones."""


class Panels(param.Parameter):
    """A tuple of names from `PANELS`."""


class Slots(param.Parameter):
    """The place in the palette of each pair and family, as they are listed. None stands for 0, 1, 2, …"""


class Entries(param.Parameter):
    """A tensor, or None."""


class State(param.Parameterized):
    tensor = param.Selector(objects=SOURCES, label="tensor")
    order = param.Integer(4, bounds=(MIN_ORDER, MAX_ORDER), label="order")
    dimension = param.Integer(3, bounds=(2, 10), label="dimension")
    seed = param.Integer(1, bounds=(0, 2**64 - 1), label="seed")
    kind = param.Selector(objects={kind: kind for kind in KINDS}, label="kind of random tensor")
    rank = param.Integer(3, bounds=(1, 100), label="rank")
    polynomial = param.String("", label="polynomial")
    entries = Entries(None, label="tensor's entries")
    title = param.String("", label="title")
    omega = Exact(DEFAULT_OMEGA, label="ω")
    along = param.String("", label="tensor S")
    vary = param.String("", label="varied constant")

    hopm = param.Selector(
        objects={"adaptive": "adaptive-hopm", "shifted": "shifted-hopm", "plain": "hopm"}, label="HOPM variant"
    )
    direction = param.Selector(objects={"maxima": "max", "minima": "min"}, label="direction")
    shift = param.Number(None, allow_None=True, label="shift")
    ncm = param.Selector(objects={"plain": "ncm", "damped": "damped-ncm"}, label="NCM variant")
    tolerance = param.Number(1e-10, bounds=(1e-16, 1e-3), label="tolerance")
    max_steps = param.Integer(None, allow_None=True, bounds=(1, MAX_STEPS), label="step limit")
    own = param.String("", label="formula of your own method")

    globes = Globes(None, label="list of globes")
    colours = Slots(None, label="list of colours")
    only = param.Boolean(False, label="switch for one basin")
    lines = param.Boolean(False, label="switch for the separatrices")
    swarm = param.Boolean(False, label="switch for the released starts")
    field = param.Selector(objects=FIELDS, label="first globe's field")
    view = Numbers(astuple(Camera()), label="view")
    slice = Slice(None, label="slice")
    draw = param.Boolean(False, label="switch that draws a large tensor")
    start = Point(None, label="start")
    method = param.Selector(default="oncm", objects=GLOBES, label="method")
    step = param.Integer(None, allow_None=True, bounds=(0, MAX_STEPS), label="step")

    panels = Panels(PANELS, label="list of panels")
    tab = param.Selector(objects=TABS, label="tab")
    enlarged = param.Boolean(False, label="enlarging switch")
    pair = Point(None, label="inspected eigenvector")
    radius = param.Number(None, allow_None=True, bounds=(1e-6, 1), label="radius")
    map_colour = param.Selector(objects=MAP_COLOURINGS, label="map's colouring")
    map_versus = param.Selector(default="ncm", objects=GLOBES, label="map's second method")
    map_step = param.Integer(None, allow_None=True, bounds=(0, 30), label="map's step count")
    map_view = Numbers(None, label="map's view")

    # Any text is kept, since a page's host may have a `course` of its own in the query.
    course = param.String("", label="built-in lesson")
    lesson = param.Integer(None, allow_None=True, bounds=(1, 10_000), label="lesson stop")
    theme = param.Selector(objects={"light": "light", "dark": "dark"}, label="theme")
    present = param.Boolean(False, label="presenting switch")

    # These follow from the above and from the window, and so are not in the address.
    subject = param.Parameter(precedence=-1)
    shown = param.Parameter(USUAL_GLOBES, precedence=-1, doc="The globes on show, in order.")
    running = param.Parameter(USUAL_GLOBES[1:], precedence=-1, doc="The basin globes whose methods run.")
    provenance = param.Parameter((), precedence=-1, doc="How the entries were read, a sentence each.")
    given_colours = param.Parameter(
        (None, ()), precedence=-1, doc="A subject, and the slots asked for with it."
    )
    set_by_lesson = param.Parameter((), precedence=-1, doc="The choices that a new tensor takes back.")
    parts = param.Parameter(frozenset(), precedence=-1, doc="The parts on show. The whole page is ''.")
    moving = param.Boolean(False, precedence=-1, doc="Whether ω or an eigenvector is being dragged.")
    turning = param.Boolean(False, precedence=-1, doc="Whether the globes are being turned meanwhile.")
    globe_pixels = param.Integer(0, bounds=(0, 1400), precedence=-1)
    type_size = param.Integer(12, bounds=(6, 80), precedence=-1, doc="Of text in figures, in pixels.")

    def shows(self, tab: str) -> bool:
        return tab in self.parts or (tab == self.tab and "" in self.parts)

    @property
    def draws(self) -> bool:
        """Whether there are globes."""
        return self.draw or not self.subject.is_large

    @property
    def camera(self) -> Camera:
        return Camera(*self.view)

    @property
    def look(self) -> Theme:
        return replace(THEMES[self.theme], type_size=self.type_size)

    @property
    def settings(self) -> dict[str, Settings]:
        """What each basin globe runs."""
        shared = {"tolerance": self.tolerance, "max_steps": self.max_steps}
        shift = self.shift if self.hopm == "shifted-hopm" else None
        direction = self.direction if self.hopm != "hopm" and shift is None else "max"
        variants = {
            "hopm": Settings(self.hopm, shift=shift, direction=direction, **shared),
            "ncm": Settings(self.ncm, **shared),
        }
        return {
            globe: variants.get(globe) or Settings(Formula(self.own) if globe == "own" else globe, **shared)
            for globe in self.running
        }


CHOICES = tuple(name for name in State.param if name != "name" and State.param[name].precedence is None)
TENSOR_CHOICES = (
    "tensor",
    "order",
    "dimension",
    "seed",
    "kind",
    "rank",
    "polynomial",
    "entries",
    "title",
    "omega",
    "along",
    "vary",
)
METHOD_CHOICES = ("hopm", "direction", "shift", "ncm", "tolerance", "max_steps", "own", "running")
LOOK_CHOICES = ("theme", "type_size")


def default_omega(source: str) -> Fraction:
    return DEFAULT_OMEGA if source == "t-omega" else Fraction(0)
