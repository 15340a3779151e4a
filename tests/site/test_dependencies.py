"""The package declares what it uses, with ranges, and requirements.txt locks versions in them."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.cases import ROOT

PACKAGES = ("calculations", "mpe_site")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
RANGES = {
    canonicalize_name(each.name): each.specifier
    for each in map(Requirement, PROJECT["dependencies"])
}


def imported_modules():
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_each_dependency_has_a_range_that_holds_its_locked_version():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = (line.split("==") for line in lines if not line.startswith("#"))
    locked = {canonicalize_name(name): version for name, version in pins}
    for name, versions in RANGES.items():
        assert locked[name] in versions, name
        assert {each.operator for each in versions} in ({">="}, {">=", "<"}), name


def test_every_library_that_the_product_imports_is_declared():
    providers = packages_distributions()
    names = {module.partition(".")[0] for module in imported_modules()}
    for name in names - sys.stdlib_module_names - set(PACKAGES):
        assert RANGES.keys() & set(map(canonicalize_name, providers[name])), name
