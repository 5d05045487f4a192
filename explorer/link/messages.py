"""Every message between the browser and the server, with its fields.

The browser sends a *request*, which has a `kind`. The view that lists that kind in its `handlers` answers it.
The server publishes data by *topic*, and scripts follow a topic with `link.on`. The live page's stand-in for
the server speaks the same messages. `tests/explorer/link/test_messages.py` holds both sides to these lists.
"""

from typing import Any, NamedTuple

Message = dict[str, Any]


class About(NamedTuple):
    """`fields` are the keys that a message may have. A topic with none carries a list or a plain value."""

    meaning: str
    fields: str = ""


# Any request may also have these. The server adds the `line` that it came by.
ENVELOPE = "kind serial number gesture lag line"

REQUESTS = {
    "hello": About("A page has been laid out", "address pixels"),
    "open": About("Go to a step of the history, or to an address", "address place"),
    "set": About("Change choices, given as the address has them", "values moving"),
    "rest": About("A drag has ended or paused"),
    "type_size": About("The size of text in figures", "size"),
    "resize": About("The pixels across a globe", "pixels"),
    "turning": About("Whether the globes are being turned while ω moves", "turning"),
    "sample": About(
        "Keep the topic `namePicture` showing this window for these globes, or with no window stop. "
        "`order` numbers the request. A `preview` that many samples across comes first, and the runs from "
        "`starts` come too. `dots` asks where each sample's run is after that many steps",
        "name order window globes exact step statistics preview starts dots",
    ),
    "pick": About("Start from this point, or from the sample at this place of a window", "point window place"),
    "formula": About("Use this step of one's own", "text"),
    "move": About("Drag an eigenvector", "drag from to byKeys"),
    "pin": About("Pin or unpin a pair, or with no vector unpin all", "vector"),
    "nudge": About("Start beside the inspected pair"),
    "stop_proving": About("Cancel the proof"),
    "resume_proving": About("Take the proof up again"),
    "upload": About("A part of a file or of typed text", "name size data first last"),
    "answer": About("The reply to a `question`", "choice given"),
    "entry": About("Change one entry of the tensor", "word text"),
    "gallery": About("Send the gallery's pictures"),
    "visit": About("Go to a stop, of this lesson unless another is named", "stop course"),
    "diagram_tap": About("Set ω from the bifurcation diagram", "omega width"),
    "plotly": About("Send the Plotly library"),
    "download": About("Export something", "what lesson globe size"),
    "cancel_export": About("Drop the exports that are under way"),
}

# A window, and a layer of labels or heights for each globe. See scene/sampler.py.
_PICTURE = "revision window layers"

TOPICS = {
    "acknowledged": About("The last request that is done, and the revision it led to", "number revision"),
    "alert": About("An error, as text"),
    "setup": About("What never changes", "options methods app embedded live framed maxZoom maxUpload"),
    "choices": About("Each choice as text, and a few facts that follow from them"),
    "texts": About("The choices that may be long", "polynomial along own"),
    "query": About("The address, up to its #"),
    "fragment": About("The rest of the address"),
    "place": About("The current step of the history", "name isNew"),
    "status": About(
        "The tensor's name and its count of pairs",
        "title count evidence explanation signs complete caveat proving",
    ),
    "work": About("The search or proof that is under way", "stage title share"),
    "omega": About("The main slider, and any constants", "name label value window stops constants"),
    "source": About(
        "μ, and how it was read",
        "shape notes meaning parameter written formula variables order along otherDimension",
    ),
    "question": About("What the reader of a text needs to know", "text choices values fault dismiss"),
    "gallery": About("The gallery's cards"),
    "thumbnail*": About("The picture of the card with that number", f"{_PICTURE} colours instead"),
    "legend": About(
        "What each label stands for, with a slice's `span` or a circle's `entries`",
        "marks colours lineage revision title field variants space span entries",
    ),
    "picture": About("The globes' pixels in view", _PICTURE),
    "survey": About("All that a globe can show, as a cube map or for n = 2 as a row", f"{_PICTURE} captions"),
    "*Picture": About("The answer to the `sample` of that name", f"{_PICTURE} order paths dots"),
    "closeUp": About(
        "Where the inspector's close-ups lie, and the radius that fits", "label centre basis radius"
    ),
    "minima": About("The residual's local minima, when the first globe shows it"),
    "lines": About("The separatrices", "arcs bordersRise lineage revision"),
    "pins": About("The labels of the pinned pairs"),
    "examples": About("Formulas to start from"),
    "formulaFault": About("Why a formula was refused, and where", "message parts"),
    "formulaDoubt": About("How a formula was read, and what else it may mean", "text readings"),
    "table": About("The eigenpairs and their shares", "methods rows cycles failed creeping more"),
    "chosen": About("The label of the inspected pair"),
    "runs": About("Each method's run from the start", "start dimension norm brief globes"),
    "*Figure": About("That tab's empty HoloViews figure"),
    "plotly": About("The Plotly library"),
    "step": About("The Step tab's figure"),
    "stepKey": About("Its key", "methods chosen exact plane"),
    "relief": About("The Relief tab's figure"),
    "reliefKey": About("Its key"),
    "inspector": About(
        "The inspected pair in words",
        "key label colour isFamily shape flipped note name place facts axes verdicts",
    ),
    "returns": About("The shares of starts that come back to it", "key colour lines curves"),
    "diagram": About("The bifurcation diagram's words and events", "note signs reading events busy empty"),
    "strands": About("Its branches", "family span closeUp strands counts events"),
    "occupants": About("The pair on each branch at this ω", "family pairs"),
    "tracks": About("The branches as paths on the sphere"),
    "entries": About("The grid of entries", "cells note"),
    "export": About("The snippet", "snippet linkable"),
    "progress": About("The share of an export that is done"),
    "download": About("A finished export", "name data"),
    "tour": About("The lesson's contents", "title titles offered course"),
    "lesson": About("The current stop", "number title blocks try liveTry question answer control own"),
}

# Scripts announce these to each other with `link.emit`. They never reach the server.
PAGE_EVENTS = {
    "requested": "A request has been queued",
    "omegaChoice": "The choice of ω has changed, which `choices` leaves out so that a drag wakes nothing else",
    "rested": "A drag has ended or paused",
    "swarmMoved": "The released starts have taken a step",
    "painted": "The globes have been painted",
    "sharpened": "The globes have become sharp",
}
