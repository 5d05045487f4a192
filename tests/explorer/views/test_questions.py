import base64

import solvers
from explorer.page.dashboard import Dashboard
from explorer.state import typed
from explorer.views.source.questions import Input, understand
from tests.explorer.visitor import Visitor
from tests.loop import run

read = solvers.Tensor.from_polynomial


def test_each_reading_is_previewed_and_one_that_is_no_tensor_says_why():
    coordinate, constant = understand(Input("-(x+y)^2/2 - 2hx")).question.answers
    assert coordinate.shown["shape"] == "Order m = 2, dimension n = 3"
    assert understand(coordinate.input).typed.base == read("-(x+y)^2/2 - 2xz")
    assert constant.input is None
    assert "mixed parity" in constant.shown["note"]


def test_letters_that_are_chosen_as_constants_are_asked_for_also_in_a_file():
    _, constants = understand(Input(b"a x^3 + b y^3", "cubic.txt")).question.answers
    assert constants.shown["shape"] == "Order m = 3, dimension n = 3"
    assert understand(constants.input).question.values == {"a": "1", "b": "1"}


def test_a_crystal_s_classes_are_previewed_and_those_that_do_not_fit_are_not_offered():
    question = understand(Input("C11 = 165\nC12 = 64\nC44 = 79", options={"convention": "stiffness"})).question
    fitting = [answer for answer in question.answers if answer.input]
    assert [answer.shown["code"] for answer in fitting] == ["cubic"]
    assert fitting[0].shown["formula"]["terms"][0] == ["+", "165", [("x", 4)]]


def test_typed_text_is_parsed_once_and_moving_a_constant_keeps_the_colours(monkeypatch):
    async def scenario():
        visitor = Visitor(dashboard := Dashboard())
        await visitor.say("hello", address="", pixels=0)
        with monkeypatch.context() as patch:
            patch.setattr(typed, "read_form", None)  # Only the worker process may parse.
            data = base64.b64encode(b"x^3 + 7y^3 + z^3 + k xyz").decode()
            await visitor.say("upload", name=None, size=24, data=data, first=True, last=True)
        assert dashboard.state.subject.parameter == "k"

        await visitor.say("open", address="?polynomial=K1 x^2 + K2 y^2 + 3z^2")
        assert [each["name"] for each in visitor.heard("question")[-1]["values"]] == ["K1", "K2"]
        await visitor.say("answer", given={"K1": "1", "K2": "2"})

        def colours():
            frame = dashboard.scene.frame
            return {
                int(abs(pair.vector).argmax()): hue
                for pair, hue in zip(frame.legend.pairs, frame.colours, strict=True)
            }

        before = colours()
        for values in ({"vary": "K2", "omega": "5"}, {"vary": "K1", "omega": "9"}):
            await visitor.say("set", values=values)
            assert colours() == before
        assert dashboard.scene.frame.spectrum.complete
        assert not visitor.heard("alert")

    run(scenario())
