"""The kernels' incremental times and costs against plain recomputation."""

import numpy as np
import pytest

from benchmarks.plants import plant
from flexshop_gui.shop.checker import checked_plan
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.timing.earliest import earliest_times
from flexshop_gui.solvers.construction import Builder
from flexshop_gui.solvers.dispatch import RULES
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.hybrid.crossover import blend, splice
from flexshop_gui.solvers.hybrid.improvers import AnnealingImprover, TabuImprover
from flexshop_gui.solvers.kernels.model import TICKS
from tests.random_problems import plain_problem, random_problem


def builder_for(problem, seed=0):
    return Builder(Encoding(Shop(problem)), seed)


def plan_of(builder, table):
    return checked_plan(builder.encoding.shop, builder.encoding.placements(table))


def retimed(plan):
    return np.array(earliest_times(plan.shop, plan.queues))


def mixed(seed, **details):
    return random_problem(seed, jobs=12, steps=4, machines=4, pins=False, **details)


@pytest.mark.parametrize("seed", range(6))
def test_loading_times_orders_as_plain_python_does(seed):
    builder = builder_for(plant(120, seed, shifts=seed % 2))
    plan = plan_of(builder, builder.build(RULES["atcs"]).table)
    orders_only = np.array([builder.workspace.best[0], *[builder.workspace.best[1] // 1000] * 2])
    assert builder.load(orders_only) == 0
    assert np.array(builder.encoding.placements(builder.completed().table)) == pytest.approx(retimed(plan), abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_times_stay_the_earliest_through_many_moves(seed):
    builder = builder_for(mixed(seed, max_leads=False), seed)
    builder.load(builder.build(RULES["edd"]).table)
    AnnealingImprover(builder.encoding).anneal(builder, 30_000, 3.0, 3.0, 0.5, (0, len(builder.model.steps)))
    plan = plan_of(builder, builder.workspace.last)
    assert np.array(plan.placements) == pytest.approx(retimed(plan), abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_running_sums_equal_the_checkers_figures(seed):
    builder = builder_for(plant(100, seed, shifts=seed % 2), seed)
    start = builder.build(RULES["edd"])
    builder.load(start.table)
    improver = AnnealingImprover(builder.encoding)
    for _ in range(10):
        improver.anneal(builder, 20_000, 1.0, 1.0, 0.5, (0, 100))
        figures = plan_of(builder, builder.workspace.last).figures
        assert builder.tally["makespan"] / TICKS == pytest.approx(figures.makespan)
        assert builder.tally["busy"] / TICKS == pytest.approx(figures.processing_time + figures.setup_time)
        assert builder.solution(builder.workspace.last).score.objective == pytest.approx(figures.objective)
    assert figures.objective != start.score.objective


@pytest.mark.parametrize("seed", range(8))
def test_at_no_heat_no_accepted_move_is_worse_when_recomputed(seed):
    builder = builder_for(plant(60, seed, shifts=seed % 2), seed)
    start = builder.build(RULES["fifo"])
    builder.load(start.table)
    improver, values = AnnealingImprover(builder.encoding), [start.score.objective]
    for _ in range(150):
        improver.anneal(builder, 150, 1e-12, 1e-12, 0.0, (0, 60))
        values.append(plan_of(builder, builder.workspace.last).figures.objective)
    assert values == sorted(values, reverse=True)
    assert values[-1] < values[0]


@pytest.mark.parametrize("seed", range(10))
def test_tabu_search_keeps_heads_exact(seed):
    builder = builder_for(plain_problem(seed, jobs=10, steps=6, machines=5))
    start = builder.build(RULES["spt"])
    better = TabuImprover(builder.encoding, 0).improve(builder, start.table, True, seed)
    plan = plan_of(builder, better.table)
    assert plan.figures.makespan == pytest.approx(retimed(plan)[:, 2].max())
    assert plan.figures.objective == better.score.objective < start.score.objective


@pytest.mark.parametrize("seed", range(6))
def test_children_of_any_parents_become_sound_plans(seed):
    builder = builder_for(plant(100, seed, shifts=seed % 2))
    first, second = (builder.build(RULES[name]).table for name in ("edd", "spt"))
    cut = int(np.median(first[1]))
    for child in ((blend(builder.model, first, second, np.random.default_rng(seed)),), splice([first, second], [cut])):
        builder.load(*child)
        assert plan_of(builder, builder.completed().table).is_sound
