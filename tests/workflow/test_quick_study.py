def test_quick_study_leaves_the_full_results_alone(quick_project):
    assert (quick_project / "quick/results/simulation/summary.csv").is_file()
    assert not (quick_project / "results").exists()
    assert not (quick_project / "figures").exists()
