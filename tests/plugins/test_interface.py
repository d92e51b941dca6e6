"""`wayside.plugin` itself."""

import ast
from pathlib import Path

from wayside import plugin


def test_type_checkers_see_just_the_names_that_can_be_imported():
    tree = ast.parse(Path(plugin.__file__).read_text())
    (guarded,) = (node for node in tree.body if isinstance(node, ast.If))
    typed = {(node.module, alias.name) for node in guarded.body for alias in node.names}
    assert typed == {(module, name) for module, names in plugin._HOMES.items() for name in names.split()}
    assert all(getattr(plugin, name) is not None for name in plugin.__all__)
