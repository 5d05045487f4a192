from pathlib import Path

import pytest

REFUSALS = [
    (["eig"], "SOURCE"),
    (["eig", ""], "polynomial"),
    (["eig", "kofidis"], "Did you mean “kofidis-regalia”"),
    (["eig", "Motzkin"], "Did you mean “motzkin”"),
    (["eig", "t_omega"], "Did you mean “t-omega”"),
    (["eig", "banana"], "kolda-mayo"),
    (["eig", "cubic.txy"], "Did you mean “cubic.txt”"),
    (["eig", "cubic"], "Did you mean “cubic.txt”"),
    (["eig", "nowhere/x"], "no file"),
    (["eig", "x.npy"], "no file"),
    (["eig", "folder"], "folder"),
    (["eig", "x^3 + y^2"], "degree"),
    (["eig", "(x+y+z)^999999"], "12"),
    (["eig", "x^3", "+", "y^3"], "in quotes"),
    (["eig", "x^3", "--order", "4"], "degree 3"),
    (["eig", "motzkin", "--seed", "0"], "--seed applies to random"),
    (["eig", "motzkin", "--omega", "0"], "--omega applies to t-omega"),
    (["eig", "motzkin", "--dimension", "3"], "--dimension applies"),
    (["eig", "random", "--symmetrize"], "--symmetrize applies"),
    (["eig", "x^3", "--variable", "T"], "--variable applies"),
    (["eig", "cubic.txt", "--order", "3"], "--order applies"),
    (["eig", "cubic.txt", "--variable", "T"], "variable"),
    (["eig", "cubic.txt", "--convention", "dipy"], "convention"),
    (["eig", "random", "--order", "13"], "2 to 12"),
    (["eig", "random", "--order", "many"], "--order"),
    (["eig", "random", "--seed", "-1"], "seed"),
    (["eig", "random", "--dimension", "100000"], "5 million"),
    (["eig", "t-omega", "--omega", "1/0"], "--omega"),
    (["eig", "t-omega", "--omega"], "--omega needs a value"),
    (["eig", "motzkin", "--metod", "ncm"], "No such option"),
    (["eig", "motzkin", "--a\nb"], "No such option"),
    (["egi", "motzkin"], "eigensphere eig"),
    (["--port", "1", "eig"], "goes first"),
    (["--port", "70000"], "--port"),
    (["--seed", "3"], "--seed applies to random"),
    (["--lesson", "absent.md"], "absent.md"),
    (["trace", "motzkin"], "--start"),
    (["trace", "motzkin", "--start", "0,0,0"], "zero"),
    (["trace", "motzkin", "--start", "1,2"], "3"),
    (["trace", "motzkin", "--start", "1,2,3", "--method", "newton"], "oncm"),
    (["basins", "motzkin"], "-o"),
    (["basins", "motzkin", "-o", "a.jpg"], ".png"),
    (["basins", "motzkin", "-o", "absent/a.png"], "folder does not exist"),
    (["basins", "motzkin", "-o", "folder/step.png"], "it is a folder"),
    (["basins", "motzkin", "-o", "a" * 300 + ".png"], "too long"),
    (["reproduce", "stop", "-o", "out"], "small-eigenvalues"),
    (["reproduce", "-o", "cubic.txt"], "it is a file"),
    (["reproduce", "-o", "cubic.txt/out"], "Cannot write"),
    (["reproduce", "-o", "folder"], "it is a folder"),
]


@pytest.mark.parametrize(("words", "cause"), REFUSALS, ids=[" ".join(words)[:50] for words, _ in REFUSALS])
def test_bad_input_exits_with_2_and_one_line_that_names_the_cause(run, served, words, cause):
    Path("cubic.txt").write_text("x^3 + y^3")
    Path("folder/step.png").mkdir(parents=True)
    before = sorted(Path().rglob("*"))
    ran = run(*words)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err
    assert sorted(Path().rglob("*")) == before
    assert not served


def test_an_interrupted_picture_leaves_the_old_file_whole(run, monkeypatch):
    def interrupt(*args, **options):
        raise KeyboardInterrupt

    Path("old.png").write_text("old")
    monkeypatch.setattr("explorer.exports.pictures.render_png", interrupt)
    ran = run("basins", "t-omega", "-o", "old.png")
    assert (ran.status, ran.err) == (130, "")
    assert [path.read_text() for path in Path().iterdir()] == ["old"]
