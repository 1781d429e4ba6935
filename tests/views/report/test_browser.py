"""The page, driven in the system's Chromium. Every test also checks the console and the network."""

import shutil
from itertools import combinations
from math import isclose

import pytest

import groundswell as gs
from report_support import HOSTILE, crowded, result, results, tipped
from support import PAPER_EXAMPLE, real_election

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")

PHONE = {"width": 320, "height": 640}
DESKTOP = {"width": 1200, "height": 800}
PATIENCE = 120_000


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session, since Playwright keeps an event loop running in this thread."""
    programs = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    if (program := next(filter(None, programs), None)) is None:
        pytest.skip("there is no Chromium on the PATH; install it with: apt-get install chromium")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, tmp_path):
    path, complaints, requests = tmp_path / "report.html", [], []

    def open_page(shown, **context):
        if isinstance(shown, str):
            path.write_text(f'<meta charset="utf-8">{shown}', encoding="utf-8")
        elif isinstance(shown, gs.Page):
            shown.save(path)
        else:
            gs.report(shown).save(path)
        page = browser.new_page(offline=True, reduced_motion="reduce", **context)
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert complaints == []
    assert set(requests) == {path.as_uri()}


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def standings(page):
    return list(zip(texts(page, "#standings .name"), texts(page, "#standings .value"), strict=True))


def discs(page):
    """The radius of each disc that is drawn, by its label."""
    labels = texts(page, "#labels tspan:first-child")
    radii = page.locator("#graph .discs circle").evaluate_all(
        "all => all.map(c => c.getBBox().width)"
    )
    return {label: width / 2 for label, width in zip(labels, radii, strict=True) if width}


def width(page, selector):
    return page.locator(selector).bounding_box()["width"]


def assert_apart(page, selector):
    boxes = page.locator(selector).evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().toJSON()).filter(box => box.width)"
    )
    assert len(boxes) >= 3
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert min(across, down) < 0.5


def test_stepping_shows_the_rounds_of_the_papers_example(visit):
    page = visit(results(PAPER_EXAMPLE))
    rounds = [
        ({"abc": 21, "bac": 10, "bca": 10, "cba": 21, "cab": 42, "acb": 42}, "178", "82"),
        ({"abc": 10, "cba": 10, "cab": 63, "acb": 63}, "209", "20"),
        ({"cab": 73, "acb": 73}, "219", "0"),
    ]
    area_of_a_voter = discs(page)["cab"] ** 2 / 42
    for number, (weights, leaders, last) in enumerate(rounds):
        if number:
            page.click("#next")
        areas = {label: radius**2 / area_of_a_voter for label, radius in discs(page).items()}
        assert areas == pytest.approx(weights, rel=0.01)
        assert standings(page) == [("a wins", leaders), ("c wins", leaders), ("b", last)]
    assert page.get_attribute("#next", "aria-disabled") == "true"
    page.click("#back")
    assert texts(page, "#title") == ["Diffusion round 1"]


def test_a_campaign_changes_the_picture_and_tips_the_standings(visit):
    page = visit(tipped())
    pictures = [page.locator("#graph").screenshot()]
    assert standings(page)[0][0] != "b wins"
    page.click("#next")
    assert texts(page, "#title") == ["The campaign"]
    assert texts(page, "#labels .change") == ["+37", "−37"]
    assert page.locator("#graph .arrows.campaign > g").count() == 1
    pictures.append(page.locator("#graph").screenshot())
    page.press("#step", "End")
    pictures.append(page.locator("#graph").screenshot())
    assert len(set(pictures)) == 3
    assert standings(page)[0][0] == "b wins"
    page.select_option("#challenger", label="None")
    page.press("#step", "End")
    assert standings(page)[0][0] != "b wins"


def test_play_runs_to_the_end_and_stops(visit):
    page = visit(results(PAPER_EXAMPLE))
    page.click("#play")
    page.wait_for_selector("#next[aria-disabled=true]")
    assert texts(page, "#title, #play") == ["Play", "Diffusion round 2"]


def test_the_keyboard_reaches_every_control(visit):
    page = visit(tipped())
    reached = []
    for _ in range(7):
        page.keyboard.press("Tab")
        reached.append(page.evaluate("document.activeElement.id || document.activeElement.tagName"))
        assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
    assert reached == ["challenger", "play", "back", "step", "next", "SUMMARY", "SUMMARY"]
    page.press("#step", "ArrowRight")
    assert page.get_attribute("#step", "aria-valuetext") == "The campaign"
    page.press("#explorer summary", "Enter")
    assert page.get_by_role("row", name="bca b > c > a 196").is_visible()


def test_selecting_a_disc_spells_out_its_ballot(visit):
    page = visit(tipped(("Ada", "Ben", "Cy")))
    page.locator("#labels > g", has_text="BCA").click()
    assert texts(page, "#picked") == ["Ben > Cy > Ada: 159"]


def test_an_open_gap_is_a_range_on_the_same_scale(visit):
    page = visit(tipped())
    row = ".costs li:nth-child(2)"
    assert texts(page, f"{row} .bar") == ["With diffusion: 30 to 37", "Without diffusion: 74"]
    unit = width(page, f"{row} .series-1 .proved") / 74
    assert isclose(width(page, f"{row} .series-0 .proved"), 30 * unit, rel_tol=0.01)
    assert isclose(width(page, f"{row} .gap"), 7 * unit, rel_tol=0.01)
    assert page.locator(".costs li:nth-child(3) .gap.open").count() == 1


def test_a_scenario_shows_each_group(visit):
    page = visit(results(gs.read("ages")))
    assert texts(page, "#groups button")[:3] == [
        "All groups",
        "young-persuadable",
        "young-stubborn",
    ]
    assert sum(map(int, texts(page, "#types .number"))) == 1200
    page.get_by_role("button", name="old-stubborn").press("Enter")
    assert sum(map(int, texts(page, "#types .number"))) == 200
    assert texts(page, "#types tr")[0] == "dcabd > c > a > b21"


def test_hostile_names_stay_text(visit):
    page = visit(tipped(HOSTILE))
    page.locator("#labels > g").first.click()
    page.press("#step", "End")
    assert sorted(texts(page, "#standings bdi")) == sorted(HOSTILE)
    assert sorted(texts(page, ".costs bdi")) == sorted(HOSTILE)
    assert texts(page, "#picked bdi") == list(HOSTILE)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_hostile_names_of_groups_and_files_stay_text(visit, tmp_path):
    file = tmp_path / "<img src=x onerror=alert(1)>.toml"
    file.write_text(
        f"format = 1\ncandidates = ['a', 'b']\n[diffusion]\nrounds = 1\n"
        f"[groups.'{HOSTILE[0]}']\nvoters = {{ a = 3 }}\n"
        f"[groups.'{HOSTILE[1]}']\nvoters = {{ b = 2 }}\n"
    )
    move = gs.Move(("a", "b"), ("b", "a"), 1, HOSTILE[0])
    page = visit(results(gs.read(file), result("b", 1, 1, move)))
    assert texts(page, "#groups button")[1:] == list(HOSTILE[:2])
    assert texts(page, "[data-heading=Group]") == [HOSTILE[0]]
    assert page.title().startswith(file.name)
    assert page.locator("img").count() == 0


def test_hostile_names_stay_text_in_a_notebook(visit):
    shown = tipped(HOSTILE)
    page = visit(shown._repr_html_() + gs.report(shown)._repr_html_())
    assert sorted(texts(page, "tbody th")) == sorted(HOSTILE)
    assert page.locator("img, script").count() == 0
    framed = page.frames[1]
    framed.click("#next")
    assert texts(framed, "#title") == ["The campaign"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: tipped(("W" * 200, "b", "c")),
        lambda: crowded(4, 10**12, moves=5),
        lambda: crowded(12, 300, moves=30),
        lambda: crowded(30, 20),
        lambda: results(gs.read("ages")),
    ],
    ids=["long name", "4 candidates", "12 candidates", "30 candidates", "144 types"],
)
def test_a_phone_needs_no_sideways_scrolling(visit, make):
    page = visit(make(), viewport=PHONE, has_touch=True)
    page.tap("#next")
    page.tap("#explorer summary")
    assert texts(page, "#position")[0].startswith("Step 2 of")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert_apart(page, "#labels text")
    for control in ("#challenger", "#play", "#back", "#step", "#next"):
        assert page.locator(control).bounding_box()["height"] >= 44


def test_colour_never_stands_alone(visit):
    page = visit(tipped(("Ada", "Ben", "Cy")))
    assert sorted(texts(page, "#standings .badge")) == ["A", "B", "C"]
    assert set(discs(page)) == {"ABC", "ACB", "BAC", "BCA", "CAB", "CBA"}
    colours = page.locator("#graph .discs circle").evaluate_all(
        "all => all.map(disc => getComputedStyle(disc).fill)"
    )
    key = page.locator("#standings .badge").evaluate_all(
        "all => all.map(chip => [chip.textContent, getComputedStyle(chip).backgroundColor])"
    )
    assert colours == [dict(key)[label[0]] for label in discs(page)]
    assert len(set(colours)) == 3


def test_the_answer_needs_no_script(visit):
    page = visit(tipped(), java_script_enabled=False)
    assert page.get_by_text("b wins for a cost of 37.").is_visible()
    assert texts(page, ".plan td") == ["37", "c > b > a", "b > c > a", "37"]
    assert page.locator("#explorer").is_hidden()


@pytest.mark.parametrize(
    ("file", "headline"),
    [
        ("00005-00000002.toi", "Bob Kiss wins, by a margin of 127 ballots."),
        ("00021-00000006.toi", "Malia Cohen wins, by a margin of 144 ballots."),
    ],
    ids=["Burlington", "22 candidates"],
)
def test_a_margins_page_fits_a_desktop_and_a_phone(visit, file, headline):
    margin = gs.margin(real_election(f"preflib/{file}"), rule="irv", time_limit=0)
    page = visit(gs.page(margin))
    assert texts(page, "h1") == [headline]
    for screen in (DESKTOP, PHONE):
        page.set_viewport_size(screen)
        assert page.evaluate("document.documentElement.scrollWidth") == screen["width"]
        assert_apart(page, ".pile > *, .round > *")
    assert "shared" not in page.text_content("#command")


def test_the_flow_of_votes_is_to_scale(visit):
    ballots = gs.Election.from_rankings({"a": 40, "b": 35, "c>b": 15, "c": 10})
    page = visit(gs.page(gs.count(ballots, rule="irv")), viewport=DESKTOP)
    widths = [pile.bounding_box()["width"] for pile in page.locator(".pile").all()]
    votes = [35, 40, 25, 50, 40, 10]
    assert texts(page, ".pile span") == list(map(str, votes))
    assert [35 * own / widths[0] for own in widths] == pytest.approx(votes, rel=0.01)


def test_hostile_names_stay_text_on_a_margins_page(visit):
    ballots = gs.Election(HOSTILE, {(0, 1, 2): 9, (1, 2, 0): 7, (2, 1, 0): 4})
    page = visit(gs.page(gs.margin(ballots, rule="irv", time_limit=0)), viewport=PHONE)
    assert sorted(texts(page, ".matrix tbody bdi")) == sorted(HOSTILE)
    assert page.locator("img, script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_burlingtons_report_has_clear_labels_on_a_phone(visit):
    page = visit(
        results(gs.read(real_election("preflib/00005-00000002.toi")), rule="irv"), viewport=PHONE
    )
    assert texts(page, "#standings .badge")[:3] == ["K", "W", "M"]
    assert "of 8,976 voters" in page.text_content("#left-out")
    for _ in range(3):
        assert_apart(page, "#labels text")
        page.click("#next")
