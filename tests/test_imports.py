"""`lint-imports` keeps the layers apart. This keeps the files within them from leaning on each other."""

import grimp

from scripts.environment import pyproject


def test_no_two_files_import_each_other_even_for_type_checking():
    packages = pyproject()["tool"]["importlinter"]["root_packages"]
    graph = grimp.build_graph(*packages, exclude_type_checking_imports=False, cache_dir=None)
    imports = {(module, other) for module in graph.modules for other in graph.find_modules_directly_imported_by(module)}
    assert ("gui.results.plots_panel", "gui.results.time_plots") in imports  # one that only type checking makes
    assert sorted((a, b) for a, b in imports if a < b and (b, a) in imports) == []
