"""Planning a test."""

from bearinglife.stats._planning.costs import PlanCosts, Spread, plan_costs
from bearinglife.stats._planning.demonstration import Demonstration, plan_demonstration
from bearinglife.stats._planning.design import LifeTestDesign
from bearinglife.stats._planning.outlook import Outlook, plan_outlook, smallest_design

__all__ = [
    "Demonstration",
    "LifeTestDesign",
    "Outlook",
    "PlanCosts",
    "Spread",
    "plan_costs",
    "plan_demonstration",
    "plan_outlook",
    "smallest_design",
]
