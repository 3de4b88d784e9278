"""What a user meets at a Python prompt: names, help, examples and mistakes."""

import doctest
import inspect
import pickle
import pydoc
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import slabs

import benchctl
from benchctl.design.optics_settings import Optics

FUNCTIONS = [name for name in benchctl.__all__ if inspect.isfunction(getattr(benchctl, name))]


def test_dir_and_help_show_every_export():
    listed = pydoc.render_doc(benchctl, renderer=pydoc.plaintext)
    assert set(benchctl.__all__) <= set(dir(benchctl))
    for name in set(benchctl.__all__) - {"__version__"}:
        assert re.search(rf"^    (class )?{name}\b", listed, re.MULTILINE), name


def test_listing_the_names_loads_nothing_and_a_subpackage_hides_no_function():
    program = (
        "import sys, benchctl; assert 'extract' in dir(benchctl) and 'numpy' not in sys.modules;"
        "import benchctl.replay.outcome; assert callable(benchctl.replay)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.parametrize("module", ["fullwave.inversion", "replay.outcome"])
def test_a_function_hides_no_module_of_its_name(module):
    program = (
        f"import benchctl.{module} as x; assert x.__name__ == 'benchctl.{module}';"
        f"import benchctl; assert benchctl.{module} is x"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_named_typed_and_documented(name):
    function = getattr(benchctl, name)
    assert function.__module__.startswith("benchctl.api.")
    assert pickle.loads(pickle.dumps(function)) is function
    section = inspect.getdoc(function).partition("----------\n")[2].partition("\n\nReturns")[0]
    assert "\nReturns\n" in inspect.getdoc(function)
    headings = " ".join(line for line in section.splitlines() if not line.startswith(" "))
    signature = inspect.signature(function)
    assert set(re.findall(r"\w+", headings)) == set(signature.parameters)
    for one in signature.parameters.values():
        assert one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)
        assert one.annotation is not one.empty
    for kind in (
        signature.return_annotation,
        *getattr(signature.return_annotation, "__args__", ()),
    ):
        if getattr(kind, "__module__", "").startswith("benchctl"):
            assert getattr(benchctl, kind.__name__) is kind


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example_runs(name, example_files, no_plots, tmp_path):
    shutil.copytree(example_files, tmp_path, dirs_exist_ok=True)
    text = inspect.getdoc(getattr(benchctl, name))
    example = doctest.DocTestParser().get_doctest(text, {"benchctl": benchctl}, name, None, 0)
    said = []
    failed, tried = doctest.DocTestRunner().run(example, out=said.append)
    assert tried
    assert not failed, "".join(said)


def test_functions_that_share_their_keywords_stay_alike():
    def keywords(function):
        return dict(inspect.signature(function).parameters)

    assert keywords(benchctl.extract) == keywords(benchctl.extract_all)
    assert keywords(benchctl.optics).keys() == Optics.model_fields.keys()
    *reading, order = list(keywords(benchctl.read).values())[1:]
    for name in ("convert", "airline", "deembed"):  # only these take a differential four-port
        assert keywords(getattr(benchctl, name))["port_order"] == order
    for name in ("extract", "probe", "cavity", "resonance", "airline", "deembed", "calibrate"):
        assert [keywords(getattr(benchctl, name))[one.name] for one in reading] == reading


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_type_is_an_input_error_that_names_the_argument(name):
    function = getattr(benchctl, name)
    parameters = inspect.signature(function).parameters
    result = benchctl.Result("x", "given", np.ones(1))
    usable = {"result": result, "outcome": result, "first": [1], "second": [1], "eps": 2}
    usable |= {"sessions": [], "specimens": [], "standards": {}, "liquids": {}}
    if name == "airline":
        usable |= {"empty": [], "filled": []}
    needed = {k: usable.get(k, "x") for k, one in parameters.items() if one.default is one.empty}
    for key in parameters:
        with pytest.raises(benchctl.InputError, match=rf"\b{key} must be"):
            function(**needed | {key: object()})


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: benchctl.extract(np.ones((9, 2, 2)), "WR-90", 1e-3), "Network.*not ndarray"),
        (lambda: benchctl.extract(None), "data must be .* not None"),
        (lambda: benchctl.read(iter(["a.s2p"])), "not list_iterator"),
        (lambda: benchctl.compare("session"), "sessions must be a list, not str"),
        (lambda: benchctl.simulate("zva", port="any"), "port must be a whole number"),
        (lambda: benchctl.watch(count=2.5), "count must be a whole number, not 2.5"),
        (lambda: benchctl.modified_hausdorff(np.ones((3, 2, 2)), [1]), "one trace of each"),
        (lambda: benchctl.probe("a.csv", temprature=20), "Did you mean 'temperature'"),
        (lambda: benchctl.cavity("a.s2p"), "missing a required argument: 'loaded'"),
    ],
)
def test_common_mistakes(call, said):
    with pytest.raises(benchctl.InputError, match=said):
        call()


def test_a_list_an_array_or_a_numeral_does_where_it_always_did(example_files):
    file = example_files / "sample.s2p"
    plain = benchctl.extract(file, "WR-90", "9.626 mm", band="9 GHz:11 GHz", guess=2.3)
    loose = benchctl.extract(
        str(file), "WR-90", np.float64(9.626e-3), band=[9e9, "11 GHz"], guess="2.3", magnetic=None,
        ports=np.array([1, 2]), smoothing=np.int64(1), gate=False,
    )  # fmt: skip
    assert loose.summary == pytest.approx(plain.summary)


def test_extract_takes_arrays():
    network = slabs.slab("WR-90", 5e-3, 2.5)
    result = benchctl.extract((network.f, network.s), "WR-90", "5mm")
    assert result.summary["eps_real"] == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ((np.ones(3), np.ones((2, 2, 3))), r"shapes \(3,\) and \(2, 2, 3\)"),
        ((np.ones(3), np.ones((3, 0, 0))), "frequencies, ports, ports"),
        ((np.ones(3) + 1j, np.ones(3)), "first array is complex"),
        ((np.ones(3),) * 3, "give two arrays"),
        (([1e9, 2e9], [0.1, 0.2]), "a pair of NumPy arrays"),
    ],
)
def test_odd_arrays_are_refused_with_the_cause(data, cause):
    with pytest.raises(benchctl.InputError, match=cause):
        benchctl.extract(data, "WR-90", "5mm")


def test_what_is_exported_prints_briefly():
    result = benchctl.extract(slabs.slab("WR-90", 5e-3, 2.5), "WR-90", "5mm")
    section = benchctl.Section("plots", charts=result.charts)
    parts = [result.uncertainty, result.material, result.charts[0].series[0], section]
    parts += [benchctl.check("trl-wr90", "e8364c"), benchctl.doctor("e8364c", dry_run=True)]
    assert max(len(repr(one)) for one in parts) < 300
