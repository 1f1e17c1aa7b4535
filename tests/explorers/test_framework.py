"""The machinery under every explorer: its controls, its live widgets and its frames."""

import base64
import io
import json
import subprocess
import sys

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.patches import Rectangle
from PIL import Image

from permcx.explorers import _static
from permcx.explorers._base import Choice, Explorer, Slider, scene_of


def draw_grey(fig, n, k):
    """Fill the left half with a grey that encodes the setting, to be read back from pixels."""
    fig.add_artist(Rectangle((0, 0), 0.5, 1, color=str((40 * n + 8 * k) / 255)))
    return f"{k} of {n}."


def share(draw=draw_grey):
    controls = [
        Slider("n", "Total", [2, 3, 5], value=3),
        Slider("k", "Part", lambda n: range(n), value=2),
    ]
    return Explorer("share", draw, controls=controls, figsize=(0.4, 0.2))


def shown(picture):
    """Return the (n, k) that a picture encodes."""
    n, rest = divmod(Image.open(io.BytesIO(picture)).convert("RGB").getpixel((10, 20))[0], 40)
    return n, rest // 8


def field(box, index):
    """Return the widget that a live explorer shows for a control at present."""
    return box.children[index].children[0]


def from_url(url):
    return base64.b64decode(url.partition(",")[2])


def failing(fig, n, k):
    if n == 5:
        raise ZeroDivisionError("five is <too> many")
    return draw_grey(fig, n, k)


def test_settings_follow_dependent_stops():
    assert list(share().settings()) == [{"n": n, "k": k} for n in (2, 3, 5) for k in range(n)]


def test_render_starts_from_the_default_values():
    assert share().render()[1] == "2 of 3."
    assert share().render(n=5)[1] == "2 of 5."


def test_render_has_the_books_style_and_leaves_the_readers_alone():
    def draw(fig, n, k):
        return f"{mpl.rcParams['font.size']} {mpl.rcParams['text.color']}"

    with mpl.rc_context({"font.size": 30, "text.color": "white"}):
        assert share(draw).render()[1] == "11.0 black"
        assert mpl.rcParams["font.size"] == 30


def test_an_explorer_needs_no_pyplot():
    script = (
        "import sys; from permcx.explorers._base import Explorer, Slider\n"
        "draw = lambda fig, n: str(fig.subplots().plot([n]))\n"
        "Explorer('a', draw, controls=[Slider('n', 'n', [1, 2])]).widget()\n"
        "sys.exit('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_an_explorer_leaves_no_figure_for_pyplot_to_show():
    def draw(fig, n):
        return str(fig.subplots().plot([n]))

    before = plt.get_fignums()
    Explorer("a", draw, controls=[Slider("n", "n", [1, 2])]).widget()
    assert plt.get_fignums() == before


@pytest.mark.parametrize(
    ("controls", "cause"),
    [
        ([], "at least one control"),
        ([Slider("n", "n", [])], "at least one stop"),
        ([Slider("n", "n", [1, 1.0])], "no two that read alike"),
        ([Slider("n", "n", [1, 2], value=3)], r"starts at 3, .* stops \(1, 2\)"),
        ([Slider("n", "n", [1]), Choice("n", "n", "ab")], "two controls are named 'n'"),
        ([Slider("k", "k", lambda n: range(n)), Slider("n", "n", [1])], "listed before it"),
    ],
)
def test_unusable_controls_are_refused(controls, cause):
    with pytest.raises(ValueError, match=cause):
        Explorer("bad", draw_grey, controls=controls)


def test_render_names_an_unknown_control_and_a_missing_sentence():
    with pytest.raises(TypeError, match="no control is named 'm'; there are n, k"):
        share().render(m=1)
    with pytest.raises(TypeError, match="must return a sentence"):
        share(lambda fig, n, k: None).render()


@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from([2, 3, 5]), st.integers(0, 4)), min_size=1, max_size=4))
def test_live_picture_follows_any_sequence_of_moves(moves):
    box = share().widget()
    image, sentence = box.children[2:]
    for n, k in moves:
        before = field(box, 1).value
        field(box, 0).value = n
        part = field(box, 1)
        assert [stop for _, stop in part.options] == list(range(n))
        assert shown(image.value) == (n, min(before, n - 1))
        part.value = k % n
        assert shown(image.value) == (n, k % n)
        assert f"{k % n} of {n}." in sentence.value


def test_a_move_that_changes_another_control_draws_once():
    drawn = []
    box = share(lambda fig, n, k: drawn.append((n, k)) or "Drawn.").widget()
    field(box, 0).value = 2
    assert drawn == [(3, 2), (2, 1)]


def test_a_dependent_control_keeps_its_value_when_its_place_changes():
    controls = [Choice("n", "n", [1, 2]), Slider("k", "k", lambda n: range(n, 5), value=3)]
    box = Explorer("a", draw_grey, controls=controls).widget()
    field(box, 0).value = 2
    assert field(box, 1).value == 3
    assert shown(box.children[2].value) == (2, 3)


def test_two_displays_share_no_state():
    explorer = share()
    first, second = explorer.widget(), explorer.widget()
    field(first, 0).value = 5
    assert shown(first.children[2].value) == (5, 2)
    assert shown(second.children[2].value) == shown(explorer.widget().children[2].value) == (3, 2)


def test_an_error_in_a_callback_replaces_the_picture_until_the_next_good_setting():
    box = share(failing).widget()
    total, (image, sentence) = field(box, 0), box.children[2:]
    total.value = 5
    assert "ZeroDivisionError: five is &lt;too&gt; many" in sentence.value
    assert image.layout.display == "none"
    total.value = 2
    assert "Error" not in sentence.value
    assert image.layout.display == "block"
    assert shown(image.value) == (2, 1)


def static_html(explorer, **options):
    if sys.platform == "emscripten":
        pytest.skip("only the build draws a page's frames, and it does so with a thread")
    return _static.static_html(scene_of(explorer), **options)


def test_static_form_holds_the_right_frame_for_every_setting():
    html = BeautifulSoup(static_html(share()), "html.parser")
    frames = {
        (int(n), int(k)): frame
        for n, branch in json.loads(html.script.string)
        for k, frame in branch
    }
    assert list(frames) == [(n, k) for n in (2, 3, 5) for k in range(n)]
    for (n, k), frame in frames.items():
        assert shown(from_url(frame["src"])) == (n, k)
        assert frame["text"] == f"{k} of {n}."
    assert shown(from_url(html.img["src"])) == (3, 2)
    assert [field["aria-valuetext"] for field in html.select("input")] == ["3", "2"]


def test_frames_have_two_pixels_for_each_on_the_page_and_a_white_background():
    def draw(fig, n, k):
        fig.subplots().plot([0, n, k])
        return "A line."

    explorer = Explorer("a", draw, controls=share().controls, figsize=(3, 2))
    image = BeautifulSoup(static_html(explorer, first_only=True), "html.parser").img
    pixels = np.array(Image.open(io.BytesIO(from_url(image["src"]))).convert("RGB"))
    assert pixels.shape == (2 * int(image["height"]), 2 * int(image["width"]), 3)
    assert (pixels[0] == 255).all()


def test_labels_and_sentences_stay_text():
    text = '</script><b title="x">a & $b$'
    controls = [Choice("c", text, [text]), Slider("s", text, [text])]
    explorer = Explorer(text, lambda fig, c, s: text, controls=controls, figsize=(0.2, 0.2))
    html = BeautifulSoup(static_html(explorer), "html.parser")
    assert html.b is None
    assert html.img["alt"] == html.option.text == html.output.text == html.p.text == text
    assert json.loads(html.script.string)[0][1][0][1]["text"] == text
    assert "<b" not in explorer.widget().children[-1].value


def test_a_failed_frame_names_its_setting_and_a_preview_never_draws_it():
    with pytest.raises(ZeroDivisionError, match=r"'share' at \{'n': 5, 'k': 0\}"):
        static_html(share(failing))
    assert static_html(share(failing), first_only=True).count("data:image") == 1
