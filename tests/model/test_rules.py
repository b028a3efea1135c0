from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import fairsuite as fs


@pytest.mark.parametrize("beta", [1.15, "1.15", "23/20", Fraction(23, 20), Decimal("1.15"), np.float64(1.15)])
def test_a_float_means_the_decimal_that_it_prints_as(beta):
    assert fs.Proportional(1, beta).beta * 100 == 115


@pytest.mark.parametrize("beta", ["inf", float("inf"), " Infinity ", None])
def test_beta_may_be_infinite(beta):
    assert fs.Relaxed({}, 0, beta).beta is None


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: fs.Proportional(1.5), "alpha must be between 0 and 1"),
        (lambda: fs.Proportional(-0.1), "alpha must be between 0 and 1"),
        (lambda: fs.Proportional(1, 0.9), "beta must be at least 1"),
        (lambda: fs.Proportional(float("nan")), "alpha must be a number"),
        (lambda: fs.Proportional("1/0"), "alpha must be a number"),
        (lambda: fs.Proportional(1, "1e999999999"), "beta must be a number"),
        (lambda: fs.Proportional(True), "alpha must be a number"),
        (lambda: fs.Exact({"a": -1}), "budget for color 'a' must not be negative"),
        (lambda: fs.Exact({"a": 1.5}), "whole number"),
        (lambda: fs.Exact({"a": True}), "whole number"),
        (lambda: fs.Exact({1: 1, "1": 2}), "names the color '1' twice"),
        (lambda: fs.Exact([1]), "must map colors to numbers"),
        (lambda: fs.Bounds(max_size=-2), "max_size must not be negative"),
        (lambda: fs.Bounds(max_size=10**5000), "far too large"),
    ],
)
def test_a_bad_rule_names_its_cause(make, cause):
    with pytest.raises(fs.InputError, match=cause):
        make()


def test_a_rule_does_not_change_with_the_callers_dictionary():
    budget = {"a": 1}
    rule = fs.Exact(budget)
    budget["a"] = 2
    assert rule == fs.Exact({"a": 1})


def test_within_a_bare_one_is_remarked_on():
    with pytest.warns(fs.InputWarning, match="within 1 means within 100%"):
        assert fs.Proportional.within(1) == fs.Proportional(0, 2)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Bounds(at_least={"f": "140%"}), "at_least for color 'f'.*100%"),
        (lambda: fs.Bounds(at_least={"f": 0.4}), 'write a share as text, such as "40%"'),
        (lambda: fs.Exact({"f": 1}) & fs.Bounds(), "a budget cannot be combined"),
        (lambda: fs.Proportional(of="rets"), "did you mean 'rest'"),
        (
            lambda: fs.Instance.from_edges(
                [(0, 1)], "vc", fs.Bounds(at_least={"f": "60%", "m": "60%"}), colors={0: "f", 1: "m"}
            ),
            "120%",
        ),
    ],
)
def test_a_bad_share_names_its_cause(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()
