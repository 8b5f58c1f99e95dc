import csv
import shutil
from dataclasses import replace

import moocore
import numpy as np
import pytest

import bbob_emo
from bbob_emo.cli import main
from bbob_emo.reproduction.catalog import find_paper
from bbob_emo.reproduction.findings import examine
from bbob_emo.reproduction.measures import Hypervolume, PaperReference
from bbob_emo.reproduction.papers import bce, maoea_cs, non_elitist
from bbob_emo.reproduction.planning import Design, Planner


def reproduce(out, *arguments):
    return main(["reproduce", *arguments, "--jobs", "1", "--out", str(out), "--quiet"])


def rows(file):
    return list(csv.DictReader(file.read_text().splitlines()))


@pytest.fixture(scope="module")
def one_cell(tmp_path_factory):
    out = tmp_path_factory.mktemp("reproduction")
    assert reproduce(out, "BCE", "--algorithms", "moea/d-pbi", "--problems", "DTLZ2(3)", "--runs", "2") == 0
    return out


def test_a_cell_from_the_command_line(one_cell, capsys):
    assert (
        reproduce(one_cell, "bce", "--algorithms", "MOEAD-PBI", "--problems", "DTLZ2(3)", "--runs", "2", "--dry-run")
        == 0
    )
    assert "2 runs, 60,000 evaluations" in capsys.readouterr().out
    (row,) = rows(one_cell / "bce" / "comparison.csv")
    campaign = bbob_emo.Campaign.load(find_paper("bce").campaign_file).select(algorithms=["MOEAD-PBI"])
    values = [moocore.igd(run.population_f, run.pareto_front()) for run in campaign.results(one_cell / "bce")]
    assert float(row["ours"]) == pytest.approx(np.mean(values))
    assert (row["published"], row["verdict"]) == ("0.050151", "agrees")
    (volume,) = [row for row in rows(one_cell / "bce" / "cells.csv") if row["indicator"] == "HV"]
    assert volume["published"] == "0.74897" and float(volume["ours"]) == pytest.approx(0.74897, abs=0.001)


def test_it_ends_with_claims_and_a_page(one_cell):
    claims = rows(one_cell / "bce" / "claims.csv")
    assert list(claims[0])[:5] == ["claim", "source", "paper", "ours", "verdict"]
    assert len(claims) == sum(len(experiment.claims) for experiment in bce.PAPER.experiments)
    assert {claim["verdict"] for claim in claims} == {"undecided"}
    page = (one_cell / "bce" / "index.html").read_text()
    assert 'src="figures/figure-6.svg"' in page and (one_cell / "bce" / "figures" / "figure-6.svg").is_file()


def test_judging_runs_nothing_and_names_runs_with_other_settings(one_cell, tmp_path, capsys):
    shutil.copytree(one_cell / "bce", tmp_path / "bce")
    unlike = bbob_emo.Campaign("IBEA", functions="DTLZ2", objectives=3, instances=1, budget=200, observe=False)
    bbob_emo.run_campaign(unlike, tmp_path / "bce", jobs=1, progress=False)
    before = set(tmp_path.rglob("*"))
    assert reproduce(tmp_path, "bce", "--judge-only") == 0
    printed = capsys.readouterr().out
    assert "on the 2 runs in the folder" in printed and "Warning: The runs of IBEA are left out" in printed
    assert set(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("options", [["--judge-only"], ["--algorithms", "MOEAD-PBI", "--problems", "DTLZ2(3)"]])
def test_runs_of_an_older_revision_are_named(one_cell, tmp_path, capsys, monkeypatch, options):
    shutil.copytree(one_cell / "bce", tmp_path / "bce")
    assert not examine(bce.PAPER, tmp_path / "bce", runs=2).evidence.warnings

    monkeypatch.setattr(bbob_emo.Algorithm, "revision", 2, raising=False)
    assert reproduce(tmp_path, "bce", *options, "--runs", "2") == 0
    warning = "Runs of MOEAD-PBI were made by revision 1 of the algorithm, but revision 2 is installed."
    assert warning in capsys.readouterr().out
    assert warning in (tmp_path / "bce" / "index.html").read_text()


def test_a_framework_swapped_for_its_host_does_not_hold(tmp_path):
    """Real runs, on the one problem to which the paper's claim is cut down here."""
    (claim,) = [each for each in bce.PAPER.experiments[0].claims if each.statement == "BCE-IBEA beats IBEA by IGD"]
    design = Design(algorithms=["IBEA", "BCE-IBEA"], problems=["SCH2"])
    experiment = replace(bce.PAPER.experiments[0], design=design, tables=[], figures=[], claims=[claim])
    verdicts = {}
    for name in "BCE-IBEA", "IBEA":
        file = tmp_path / f"{name}.toml"
        file.write_text(f"""
            algorithms = ["IBEA", {{ name = "{name}", label = "BCE-IBEA" }}]
            functions = "SCH2"
            instances = "1-5"
            budget = 2000
            observe = false
            parameters = {{ population = 100 }}
        """)
        setup = replace(bce.PAPER.setup, campaign_file=file, runs=5, variants=[])
        bbob_emo.run_campaign(file, tmp_path / name, jobs=1, progress=False)
        (outcome,) = examine(replace(bce.PAPER, setup=setup, experiments=[experiment]), tmp_path / name).outcomes
        verdicts[name] = outcome.judgements[0].verdict
    assert verdicts == {"BCE-IBEA": "holds", "IBEA": "fails"}


def test_traced_runs_are_kept_and_checked(tmp_path, capsys):
    arguments = ["ensemble", "--experiment", "shares", "--problems", "ZDT2", "--runs", "1"]
    assert reproduce(tmp_path, *arguments) == 0
    (file,) = (tmp_path / "ensemble" / "traces").rglob("*.npz")
    made = file.stat().st_mtime_ns
    assert reproduce(tmp_path, *arguments) == 0 and file.stat().st_mtime_ns == made
    with np.load(file) as arrays:
        stored = dict(arrays)
    np.savez(file, **stored | {"settings": '{"budget": 7}'})
    assert reproduce(tmp_path, *arguments) == 2
    assert "budget: was 7, now 25000" in capsys.readouterr().err
    file.write_bytes(b"")
    assert reproduce(tmp_path, *arguments) == 2
    assert "is damaged" in capsys.readouterr().err


def test_a_users_solver_joins_an_experiment(one_cell, tmp_path, capsys):
    shutil.copytree(one_cell / "bce", tmp_path / "bce")
    (tmp_path / "mine.py").write_text(
        "def centre(problem, budget, seed):\n    x = problem.initial_solution\n    return [x], [problem(x)]\n"
    )
    guest = ["--add", f"{tmp_path / 'mine.py'}:centre", "--algorithms", "mine.centre"]
    assert reproduce(tmp_path, "bce", *guest, "--problems", "DTLZ2(3)", "--runs", "2") == 0
    assert "centre does not take the paper's setting of" in capsys.readouterr().out
    found = rows(tmp_path / "bce" / "differences.csv")
    assert {(row["algorithm"], row["rival"], row["sign"]) for row in found} == {("mine.centre", "MOEAD-PBI", "-1")}


@pytest.mark.parametrize(("algorithms", "is_noted"), [("IBEA", True), ("IBEA,SPEA2", False)])
def test_a_guest_that_is_not_selected_is_noted(algorithms, is_noted, tmp_path, capsys):
    assert reproduce(tmp_path, "bce", "--add", "SPEA2", "--algorithms", algorithms, "--dry-run") == 0
    assert ("no runs of SPEA2" in capsys.readouterr().err) == is_noted


def test_variants_and_guests_get_the_papers_settings():
    planner = Planner(bce.PAPER.setup, guests=["SPEA2"])
    design = Design(algorithms=["BCE-MOEAD-TCH", "BCE-MOEAD-TCH:k=2"], problems=["UF1"])
    original, variant, guest = (each.solver.parameters for each in planner.runs_of(design).campaign.run_sets)
    assert {key for key in original if original[key] != variant[key]} == {"maintenance.k"}
    assert (guest["population"], guest["variation.crossover"]) == (600, "DE")


def test_shared_runs_count_once(capsys):
    assert main(["reproduce", "ensemble", "--experiment", "credit,potentiality", "--runs", "1", "--dry-run"]) == 0
    assert f"{5 * 31} runs" in capsys.readouterr().out
    assert main(["reproduce", "ensemble", "--list"]) == 0
    listed = capsys.readouterr().out
    assert all(experiment.name in listed for experiment in find_paper("ensemble").experiments)


def test_platemos_hypervolume_is_a_share_of_the_box():
    reference = PaperReference(np.diag([2.0, 4.0]), np.zeros(2), np.array([2.0, 4.0]))
    assert maoea_cs.TABLE_III.measure(np.array([[1.1, 2.2]]), reference, 1) == pytest.approx(0.25)
    assert Hypervolume("range")(np.array([[1.0, 2.0]]), reference, 1) == pytest.approx(0.36)
    assert Hypervolume("none")(np.array([[1.0, 0.1]]), reference, 1) == pytest.approx(0.1)


def test_pcx_has_the_authors_standard_deviations_in_the_reproduction_only():
    plan = Planner(non_elitist.PAPER.setup).runs_of(Design(algorithms=["BC-PCX-NS"])).campaign
    (crossover,) = {run_set.solver.solve.algorithm.crossover for run_set in plan.run_sets}
    assert np.sqrt([crossover.variance_along, crossover.variance_across]) == pytest.approx(0.1)
    assert bbob_emo.algorithm("BC-PCX-NS").crossover.variance_along == 0.1


def test_the_non_elitist_reproduction_starts_in_the_whole_bounds_and_so_does_a_guest():
    planner = Planner(non_elitist.PAPER.setup, guests=["MOEAD-DE"])
    run_sets = planner.runs_of(Design(algorithms=["BA-SPX-NS", "SPEA2"], dimensions=[2])).campaign.run_sets
    assert len(run_sets) == 3

    def farthest(solve):
        return np.abs(solve(bbob_emo.problem("bbob-biobj", 1, dimension=2), 69).population_x).max()

    assert all(farthest(run_set.solver.solve) > 50 for run_set in run_sets)
    assert farthest(bbob_emo.solver("BA-SPX-NS")) <= 5


def test_the_claims_on_figure_2_are_true_of_its_own_curves():
    claims = [claim for claim in non_elitist.PAPER.experiments[0].claims if "ends ahead" in claim.statement]
    assert len(claims) == 13
    for claim in claims:
        leader, other = (float(entry.split()[1]) for entry in claim.paper.split(", "))
        assert leader > other, claim.statement


def test_the_non_elitist_paper_from_the_command_line(tmp_path, capsys):
    arguments = ["--algorithms", "BF-SPX-NS,NSGA-II", "--problems", "f1", "--dimensions", "2", "--runs", "1"]
    assert reproduce(tmp_path, "non-elitist", *arguments) == 0
    assert "BF-SPX-NS ends ahead of NSGA-II" in capsys.readouterr().out
    folder = tmp_path / "non-elitist"
    evidence = examine(find_paper("non-elitist"), folder).evidence
    measure = find_paper("non-elitist").experiments[0].claims[0].table.measure
    assert evidence.sample(measure, "NSGA-II", "f1 in 2-D") == {
        1: bbob_emo.load_results(folder).fractions(1e4)["NSGA-II"]
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["boas"], "Did you mean 'baos'"),
        (["bce", "--runs", "0"], "--runs must be a whole number from 1"),
        (["bce", "--dimensions", "5"], "only"),
        ([], "The papers are: non-elitist"),
        (["ensemble", "--experiment", "ratio"], "Did you mean 'ratios'"),
        (["ensemble", "--experiment", "shares", "--add", "NSGA-II"], "NSGA-II cannot join shares"),
        (["bce", "--experiment", "k", "--problems", "ZDT1"], "ZDT1"),
        (["baos", "--judge-only"], "holds no run"),
    ],
)
def test_bad_input(arguments, message, tmp_path, capsys):
    assert reproduce(tmp_path, *arguments) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
