"""A run of the Newton-Puiseux algorithm, with what it takes to write its steps down."""

from dataclasses import dataclass

from skeldsl.puiseux.steps import Cluster
from skeldsl.valued.fields import BaseField
from skeldsl.valued.ring import Embedding


@dataclass(frozen=True)
class Run:
    """`Notation(field, base.residue_map, coordinate, uniformizer)` names the residues of the first step."""

    title: str
    cluster: Cluster
    field: BaseField
    base: Embedding  # in `cluster.ring`, of a ring with the residue field of `field` and a root of `uniformizer`
    unknown: str = "y"
    coordinate: str = "u"  # of the residue field, where that is a function field
    uniformizer: str | None = None  # of valuation 1; None is the field's own symbol
