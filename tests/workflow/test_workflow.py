"""The Snakemake workflow, with its local executor."""

import pytest

ROWS = [f"{name},{name},{minute}:00,{minute + 1}:00" for name in ["far", "near"] for minute in range(6, 10)]


@pytest.fixture
def snakemake(shell, repository, tmp_path):
    def run(rows, code=0):
        (tmp_path / "my cohort.csv").write_text("\n".join(["record,group,from,to", *rows]))
        config = "'cohort=my cohort.csv' shards=3 'atria=-s II' 'classify=--model tree --folds 2'"
        shell(f"snakemake -s '{repository}/workflow/Snakefile' --cores 2 --config {config}", code)

    return run


def test_shards_merge_into_the_table_and_studies_of_one_run(snakemake, shell, tmp_path):
    snakemake(ROWS)
    results = tmp_path / "results"
    assert (results / "table.tsv").read_text() == shell("atria --cohort 'my cohort.csv' -s II | tee one.tsv")
    assert (results / "compare.tsv").read_text() == shell("pafstudy compare one.tsv")
    assert (results / "classify.tsv").read_text() == shell("pafstudy classify one.tsv --model tree --folds 2")
    assert (results / "classify.html").exists()


def test_a_bad_record_stops_the_study_and_its_log_names_it(snakemake, tmp_path):
    snakemake([*ROWS, "absent,near,,"], code=1)
    assert "absent" in (tmp_path / "results/logs/shard-3.log").read_text()
    assert not (tmp_path / "results/table.tsv").exists()
