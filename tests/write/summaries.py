"""A plan's summary, as the tests of its sentences read it."""

from openshop._analysis.searches import SideSearches
from openshop._plan import search_of
from openshop._solve import effort_from
from openshop._write.overview import Overview
from openshop._write.summary import Summary


def facts(plan):
    """By heading. Times are bare numbers."""
    findings = SideSearches(plan, effort_from(*search_of(plan))).findings(with_curve=True)
    return dict(Summary(Overview(plan, None), findings).facts)
