"""A revision's document is the stored record. The other tables index or annotate it."""

from .configurations import TestConfiguration
from .kept_work import KeptWork
from .lab import Lab, Secret, WordTemplate
from .modules import FittedModule, ModuleRevision, RadioModule
from .people import ApiToken, FailedAttempt, Role, User
from .products import Product, Revision, State
from .progress import Progress
from .records import ImmutableError, Record
from .review import Event, IssuedFile, IssuedReport
from .rule_checks import RuleCheck

__all__ = [
    "ApiToken",
    "Event",
    "FailedAttempt",
    "FittedModule",
    "ImmutableError",
    "IssuedFile",
    "IssuedReport",
    "KeptWork",
    "Lab",
    "ModuleRevision",
    "Product",
    "Progress",
    "RadioModule",
    "Record",
    "Revision",
    "Role",
    "RuleCheck",
    "Secret",
    "State",
    "TestConfiguration",
    "User",
    "WordTemplate",
]
