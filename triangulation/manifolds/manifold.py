"""`Manifold`, the answer to "which manifold is it?"."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from kneser.common import markup
from kneser.triangulation.manifolds.forms import Form, Sum

if TYPE_CHECKING:
    from kneser.triangulation.core.abelian import AbelianGroup
    from kneser.triangulation.triangulation import Triangulation


@dataclass(frozen=True, repr=False)
class Manifold:
    """A compact 3-manifold up to homeomorphism, as `identify` gives it. ``str`` gives its name.

    Equal values are homeomorphic, and unequal ones may be. ``evidence`` says in words how the name
    was reached, and plays no part in comparisons.

    >>> from kneser import examples, identify
    >>> identify(examples.lens(7, 3))
    <Manifold L(7,2)>
    >>> _ == identify(examples.lens(7, 2)), _.family, _.parameters
    (True, 'lens space', (7, 2))
    """

    _form: Form
    evidence: str = field(compare=False)

    @property
    def name(self) -> str:
        """The name, spelt as in Regina's censuses."""
        return self._form.name

    @property
    def family(self) -> str:
        """The kind of manifold that it is named as, such as ``"lens space"``."""
        return self._form.family

    @property
    def parameters(self) -> tuple[object, ...]:
        """The numbers in the name, as nested tuples whose shape depends on the family."""
        return self._form.parameters

    @property
    def summands(self) -> tuple[Manifold, ...]:
        """The terms of a connected sum, without their orientations; else the manifold alone."""
        if not isinstance(self._form, Sum):
            return (self,)
        return tuple(Manifold(form, f"a summand of {self}") for form, _ in self._form.summands)

    def homology(self) -> AbelianGroup:
        """The first homology group, from the parameters."""
        return self._form.homology()

    def triangulation(self) -> Triangulation:
        """A triangulation of the manifold, which need not be minimal."""
        return self._form.triangulation()

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Manifold {self}>"

    def _repr_html_(self) -> str:
        facts = {"family": self.family, "homology": self.homology(), "evidence": self.evidence}
        return markup.card(self, facts.items())
