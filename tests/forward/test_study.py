from fractions import Fraction

import pytest

from gridtally.cli.commands.compare_stages import compare_stages
from gridtally.model.errors import InputError
from gridtally.studies.deviation import guangdong
from gridtally.studies.deviation.trials import run_trials
from tests.support import ROOT, gridtally, rows

# Buyers charged and million yuan, from the integrals over each class. The last four have shrunk deviations.
EXPECTED = [
    *((83, 3.014), (83, 4.019), (83, 5.024), (83, 5.024), (83, 10.047), (109, 21.463), (124.5, 25.467)),
    *((73.8, 3.266), (65.4, 4.206), (92.7, 8.276), (112.6, 10.278)),
]
HEADER = "from_percent,to_percent,buyers,mwh\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    out = tmp_path_factory.mktemp("stages")
    gridtally("compare-stages", "--out", out)
    return out


def test_guangdong_is_within_one_percent_of_the_expected_values(study):
    found = [(float(row["buyers_charged"]), float(row["fees"]) / 1e6) for row in rows(study / "stages.csv")]
    assert found == [pytest.approx(each, rel=0.01) for each in EXPECTED]


def test_the_manual_shows_what_the_command_gives(study):
    manual = (ROOT / "docs" / "contracts.md").read_text(encoding="utf-8")
    for row in rows(study / "stages.csv"):
        published = f"{row['published_buyers']} | {float(row['published_fees']) / 1e6:.4f}"
        assert f"| {row['buyers_charged']} | {float(row['fees']) / 1e6:.3f} | {published} |" in manual


def test_the_page_draws_both_paths(study, browser):
    page = browser.new_page()
    page.goto((study / "stages.html").as_uri())
    assert page.locator(".plot path.bar").count() == page.locator(".plot path.step").count() == 4


def test_the_seed_decides_the_draws():
    def fees(seed):
        return run_trials(guangdong.POPULATION, guangdong.RULES.deviation, Fraction(0), 3, seed)[0].fees_cents

    assert fees(1) == fees(1) != fees(2)


def test_own_buyers_go_through_a_rulebooks_own_stages(tmp_path):
    (tmp_path / "buyers.csv").write_text(HEADER + "10,10,2,2000\n")
    compare_stages(tmp_path / "buyers.csv", tmp_path, str(ROOT / "examples/forward/rules.toml"), 50, draws=2)
    found = [(row["stage"], row["fees"], row["published_fees"]) for row in rows(tmp_path / "stages.csv")]
    assert found[0] == ("2026-10 b1", "5568.00", "")
    # Each buyer goes 100 MWh up once and down once: the mean of 6,640 and 8,000, twice.
    assert found[2] == ("2026-12 c", "14640.00", "")
    assert found[3] == ("2026-10 b1", "928.00", "")


@pytest.mark.parametrize(
    ("row", "column"),
    [("-1,2,1,1", "from_percent"), ("5,2,1,1", "to_percent"), ("1,2,0,1", "buyers"), ("1,2,1,0", "mwh")],
)
def test_a_bad_class_of_buyers_is_named_with_its_place(row, column, tmp_path):
    (tmp_path / "buyers.csv").write_text(f"{HEADER}{row}\n")
    with pytest.raises(InputError) as caught:
        compare_stages(tmp_path / "buyers.csv", tmp_path / "out")
    assert (caught.value.line, caught.value.column) == (2, column)
