"""The genetic algorithm of Tamaki and others (2002), section 3."""

import numpy as np

from flexshop_gui.shop.faults import InputError
from flexshop_gui.shop.run import GaSettings
from flexshop_gui.solvers.construction import Builder, Score, Solution
from flexshop_gui.solvers.dispatch import RULES, sound_start
from flexshop_gui.solvers.encoding import Encoding
from flexshop_gui.solvers.kernels.chance import new_dice
from flexshop_gui.solvers.kernels.genetic import (
    LINE,
    Decoder,
    Floats,
    Genes,
    cross,
    decode,
    evaluate,
    mutate,
    select,
    time_pins,
)
from flexshop_gui.solvers.kernels.model import Integers, Model
from flexshop_gui.solvers.outcomes import sound_outcome
from flexshop_gui.solvers.task import Outcome, Task, Update

_STEPS_PER_SLICE = 400_000
_MOST_GENES = 100_000_000


def search(task: Task) -> Outcome:
    if task.settings.ga.population * 2 * len(task.shop.steps) > _MOST_GENES:
        most = _MOST_GENES // (2 * len(task.shop.steps))
        raise InputError(f"The GA's population is too large for this many operations. Choose at most {most}.")
    return sound_outcome(task, lambda encoding: _Evolution(task, encoding).run())


def new_decoder(model: Model, settings: GaSettings) -> Decoder:
    steps, machines = model.steps, len(model.first_period)
    start, end, keys, order, next_pin = np.zeros((5, len(steps)), np.int64)
    first_pin, pins = np.full(machines, -1), np.flatnonzero(steps["pinned"])
    time_pins(model, start, end)
    for index in pins[np.lexsort((end[pins], start[pins]))][::-1]:
        machine = model.options["machine"][steps["first_option"][index]]
        next_pin[index], first_pin[machine] = first_pin[machine], index
    counts = np.zeros(settings.max_priority + 2, np.int64)
    return Decoder(start, end, keys, order, counts, np.zeros(machines, LINE), first_pin, next_pin)


class _Evolution:
    def __init__(self, task: Task, encoding: Encoding) -> None:
        self._task, self._encoding, self._model, self._settings = task, encoding, encoding.model, task.settings.ga
        self._decoder = new_decoder(self._model, self._settings)
        self._best_value = np.inf
        self._best: Integers | None = None

    def run(self) -> Solution | None:
        settings, dice = self._settings, new_dice(self._task.settings.seed)
        genes, fitness = self._first_generation(), np.full(settings.population, np.nan)
        spare_genes, spare_fitness = np.empty_like(genes), np.empty_like(fitness)
        for generation in range(settings.generations + 1):
            if generation:
                select(genes, fitness, spare_genes, spare_fitness, settings.tournament_size, dice)
                genes, fitness, spare_genes, spare_fitness = spare_genes, spare_fitness, genes, fitness
                cross(genes, fitness, settings.crossover_sites, settings.crossover_rate, dice)
                mutate(self._model, genes, fitness, settings.mutation_rate, settings.max_priority, dice)
            self._evaluate(genes, fitness)
            self._report(fitness, generation)
            if self._task.is_over:
                break
        if self._best is None:
            # Pins can be so tight that no string keeps them; the paper has none.
            return sound_start(Builder(self._encoding, 0), RULES["edd"], self._task)
        return Solution(Score(0, 0, self._best_value), self._best)

    def _first_generation(self) -> Genes:
        """Steps that lead up to a pinned start begin with top priority, or hardly any string would keep the pin."""
        steps, settings = self._model.steps, self._settings
        random, shape = np.random.default_rng(self._task.settings.seed % 2**64), (settings.population, len(steps))
        machines = random.integers(steps["first_option"], steps["end_option"], shape, np.int32)
        priorities = random.integers(0, settings.max_priority + 1, shape, np.int32)
        for pin in np.flatnonzero(steps["pinned"]):
            priorities[::2, self._model.jobs["first"][steps["job"][pin]] : pin + 1] = 0
        return np.hstack([machines, priorities])

    def _evaluate(self, genes: Genes, fitness: Floats) -> None:
        size = max(1, _STEPS_PER_SLICE // genes.shape[1])
        for first in range(0, len(genes), size):
            evaluate(self._model, self._decoder, genes, fitness, first, min(first + size, len(genes)))
            if self._task.is_over:
                break
        fittest = int(np.nanargmin(fitness))
        if fitness[fittest] < self._best_value:
            self._best_value = decode(self._model, self._decoder, genes[fittest])
            options = genes[fittest, : len(self._model.steps)]
            self._best = np.array([options, self._decoder.start, self._decoder.end])

    def _report(self, fitness: Floats, generation: int) -> None:
        best, known = self._best, fitness[np.isfinite(fitness)]
        if best is not None:
            self._task.report(
                Update(
                    best=float(self._best_value),
                    mean=float(known.mean()) if len(known) else None,
                    placements=lambda: self._encoding.placements(best),
                    fraction=generation / max(1, self._settings.generations),
                    message=f"Generation {generation} of {self._settings.generations}",
                )
            )
