import inspect
import shutil
from pathlib import Path

import pytest
from kernel_oracles import run_python

import ejcore
from ejcore import _cover, reference

KERNELS = sorted(set(reference.__all__) - {"min_cover"})


def run_from(folder, script):
    return run_python(f"import sys; sys.path.insert(0, sys.argv[1])\n{script}", str(folder))


@pytest.fixture
def unbuilt(tmp_path):
    """A folder with a copy of the package that has no extensions."""
    skipped = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(ejcore.__file__).parent, tmp_path / "ejcore", ignore=skipped)
    return tmp_path


@pytest.mark.parametrize("name", KERNELS)
def test_the_package_exports_the_compiled_twin(name):
    assert name in ejcore.__all__
    assert getattr(ejcore, name) is getattr(_cover, name)
    assert Path(_cover.__file__).suffix in (".so", ".pyd")


@pytest.mark.parametrize("name", KERNELS)
def test_twins_take_the_same_arguments(name):
    def parameters(twin):
        signature = inspect.signature(getattr(twin, name))
        return [(p.name, p.kind, p.default) for p in signature.parameters.values()]

    assert parameters(_cover) == parameters(reference)


def test_a_missing_extension_says_how_to_build_it(unbuilt):
    error = run_from(unbuilt, "import ejcore").stderr
    assert error.splitlines()[-1].startswith("ImportError: ejcore's compiled extension")
    assert "pip install ." in error


def test_a_missing_numpy_is_not_blamed_on_the_build(tmp_path):
    (tmp_path / "numpy.py").write_text("raise ModuleNotFoundError('no numpy', name='numpy')")
    error = run_from(tmp_path, "import ejcore").stderr
    assert "numpy" in error.splitlines()[-1]
    assert "not built" not in error


def test_the_reference_needs_neither_numpy_nor_an_extension(unbuilt):
    (unbuilt / "ejcore" / "__init__.py").write_text("")
    script = (
        "sys.modules['numpy'] = None\n"
        "from ejcore import reference; print(reference.overlap_histogram(2))"
    )
    result = run_from(unbuilt, script)
    assert result.stdout.strip() == "{4: 6, 9: 3}", result.stderr
