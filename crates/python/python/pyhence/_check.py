"""`check` and `consistent`"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _messages, _native
from ._options import Options, Settings, count
from ._reports import Report, report
from ._sources import Parts, Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


def check(
    premise: Source,
    conclusion: Source,
    regime: str = "rdfs",
    *,
    explain: bool = True,
    ignore_clashes: bool = False,
    limit: int = 100,
    strict: bool = False,
    **options: Unpack[Options],
) -> Report:
    """Decides whether `premise` entails `conclusion`. The report is true if so, and `str()` is the proof, or why not.

    An inconsistent premise entails everything. Its report is true, and comes with a warning.

    Args:
        premise: A graph, a path, or a list of graphs, paths and triples, which are merged.
        conclusion: The same. Each of its blank nodes means "something", also one that the premise has.
        regime: "simple", "rdf", "rdfs", "rhodf", "owl2rl" or "owl2dl".
        explain: Prove a yes. Without it, a large conclusion is checked faster.
        ignore_clashes: Decide by the rules alone, though the premise is inconsistent.
        limit: How many failures or clashes to report.
        strict: Raise `InconsistentError` in place of that warning.
        **options: See `Options`.
    """
    given, claimed = Parts.of(premise), Parts.of(conclusion)
    settings = for_question(Settings(regime, options, given, claimed), explain, limit)
    settings.ignore_clashes = bool(ignore_clashes)
    spelled = _native.check(settings, given.encode(settings.codec), claimed.encode(settings.codec))
    answer = report(spelled, has_conclusion=True)
    _messages.losses(answer.notes)
    if answer.verdict == "inconsistent":
        _messages.inconsistency(str(answer), strict=strict)
    return answer


def consistent(
    graph: Source, regime: str = "rdfs", *, explain: bool = True, limit: int = 100, **options: Unpack[Options]
) -> Report:
    """Decides whether `graph` is consistent. The report is true if so, and else has each clash with its causes.

    `graph`, `regime`, `explain`, `limit` and `options` are as in `check`.
    """
    given = Parts.of(graph)
    settings = for_question(Settings(regime, options, given), explain, limit)
    spelled = _native.check(settings, given.encode(settings.codec), None)
    answer = report(spelled, has_conclusion=False)
    _messages.losses(answer.notes)
    return answer


def for_question(settings: Settings, explain: bool, limit: int) -> Settings:
    settings.require_union()
    settings.explain = bool(explain)
    settings.limit = count("limit", limit, least=0)
    return settings
