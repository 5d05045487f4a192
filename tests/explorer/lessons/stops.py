"""A stop of a lesson as its student sees it, for tests to check its text against."""

import re
from collections import Counter
from functools import cache, cached_property

import numpy as np

from explorer.scene.frame import OPENING_START
from explorer.state import changes
from explorer.state.choices import State
from solvers import eigenpairs, solve
from solvers.analysis.basins import label_starts, summarize
from solvers.analysis.inspection import return_shares
from solvers.methods.local_model import LocalModel
from solvers.methods.sphere import distance_up_to_sign, normalize, random_points

spectrum_of = cache(eigenpairs)
STARTS = random_points(50_000, 3, 0)


class Page:
    """The dashboard as a stop leaves it, and then as a student changes it."""

    def __init__(self, stop, **more):
        self.stop, self.state = stop, State()
        changes.apply(self.state, changes.reset_to(stop.values))
        changes.apply(self.state, more)
        self.tensor, self.start = self.state.subject.tensor, self.state.start or OPENING_START
        self.text = stop.plain(
            "\n".join([stop.title, *(text for _, text in stop.blocks), *stop.parts.values()])
        )
        self.unchecked = self.text

    def after(self, **change):
        return Page(self.stop, **change)

    def says(self, *phrases):
        for phrase in phrases:
            assert phrase in self.text
            self.unchecked = self.unchecked.replace(phrase, "…")

    def named(self, words):
        """The pair that these words point at."""
        (point,) = {phrase.pair for phrase in self.stop.phrases.values() if phrase.words == words} - {None}
        assert gap(self.nearest(point).vector, normalize(np.array(point))) < 0.02
        return self.nearest(point)

    @property
    def spectrum(self):
        return spectrum_of(self.tensor)

    @property
    def pairs(self):
        return self.spectrum.pairs

    @property
    def kinds(self):
        return Counter(pair.kind for pair in self.pairs)

    @cached_property
    def inspected(self):
        assert self.state.tab == "inspector"
        return self.nearest(self.state.pair)

    @cached_property
    def middle(self):
        return self.nearest(self.state.camera.axes[2])

    def nearest(self, point):
        return min(self.pairs, key=lambda pair: gap(pair.vector, normalize(np.array(point))))

    def label(self, pair):
        return next(label for label, each in enumerate(self.pairs) if each is pair)

    def run(self, globe, start=None):
        return solve(self.tensor, self.start if start is None else start, **vars(self.state.settings[globe]))

    def ends_at(self, globe, pair, start=None):
        run = self.run(globe, start)
        return run.outcome == "converged" and gap(run.vector, pair.vector) < 1e-4

    def residuals(self, globe):
        return np.linalg.norm(LocalModel(self.tensor, self.run(globe).points).residual, axis=1)

    def labels(self, globe, starts):
        return label_starts(
            self.tensor, self.spectrum, starts.reshape(-1, 3), self.state.settings[globe]
        ).labels

    def survey(self, globe):
        found = label_starts(self.tensor, self.spectrum, STARTS, self.state.settings[globe])
        return summarize(found, len(self.pairs) + len(self.spectrum.families))

    def reached(self, globe):
        return [pair for pair, share in zip(self.pairs, self.survey(globe).shares, strict=True) if share]

    def returning(self, globe, pair, *distances):
        settings = self.state.settings[globe]
        return return_shares(self.tensor, self.spectrum, self.label(pair), settings, np.array(distances))

    def in_sight(self, points):
        """Well inside the globes' rim, on the side that faces the student."""
        right, up, depth = self.state.camera.project(normalize(np.array(points, dtype=float))).T
        return np.all((depth > 0) & (np.hypot(right, up) < 0.95))


def gap(first, second):
    return float(distance_up_to_sign(np.asarray(first), np.asarray(second)))


def value_at(tensor, points):
    return LocalModel(tensor, np.asarray(points)).value


def check_stop(stop, check):
    """`check` must account for every number in the text, and no colour may be named."""
    page = Page(stop)
    check(page)
    assert not re.findall(r".{0,20}[\d▲▼◆●½¾].{0,20}", page.unchecked), "No check holds these."
    assert not re.search(r"\b(red|orange|yellow|green|blue|purple|pink|white|black)\b", page.text)
    assert all(page.kinds[phrase.kind] for phrase in stop.phrases.values() if phrase.kind)
    assert stop.parts.keys() >= {"try", "question", "answer"}
