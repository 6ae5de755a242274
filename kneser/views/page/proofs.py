"""A certificate as a proof that people can read. It is shown only once it has been checked."""

from __future__ import annotations

import gzip
import hashlib
import io

from kneser.angles.structure import AngleStructure
from kneser.check import reports
from kneser.common.markup import Html
from kneser.proofs.certificate import Claim
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.triangulation import Triangulation
from kneser.views import outline
from kneser.views.page import listings, steps, triangulations
from kneser.views.page.elements import Fragment, facts, figure, findable, note, sections, table, tag
from kneser.views.search_tree import forest_picture


def article(anchor: str, content: bytes, timeout: float) -> Fragment:
    """The claim and its proof. Raises `InvalidCertificate` unless the checker accepts it."""
    checked, proof = outline.replayed(content)
    claim, described = Claim(checked), reports.describe(checked)
    verdict = tag("p", tag("strong", "Proved: "), described["statement"], ".", class_="proved")
    head = facts(
        [
            ("subject", findable("code", described["subject"])),
            *claim._label_facts(),
            *(("definition", definition) for definition in described["definitions"]),
            ("SHA-256, unzipped", tag("code", _digest(content))),
        ]
    )
    caveat = note(
        "The certificate was checked when this page was made. The page is an outline, and no "
        "substitute for it: to check it again, run ",
        tag("code", "kneser verify"),
        " on the certificate.",
    )
    titled: dict[str, object] = {"Argument": tag("p", proof.text, steps.cited(proof.theorems))}
    if shown := steps.steps_of(proof):
        titled["Steps"] = shown
    if (forest := outline.whole_forest(proof)).counts:
        titled["Search trees"] = [figure(forest_picture(forest)), _LEAVES]
    if not isinstance(claim.answer, int | None):  # else the statement says it all
        titled["Answer"] = _answer(claim, timeout)
    theorems = tag("ul", (tag("li", f"{theorem}.") for theorem in claim.theorems))
    titled["Theorems used"] = theorems if claim.theorems else tag("p", "None: only arithmetic.")
    if isinstance(claim.subject, Triangulation):
        titled["Subject"] = listings.gluing_table(claim.subject)
    return [*verdict, *head, *caveat, *sections(anchor, titled)]


_LEAVES = note(
    "A split asks whether one coordinate is zero. A Farkas leaf has an integer combination of the "
    "equations that no point there can satisfy. A null vector shows that a leaf holds at most one "
    "ray, which is listed."
)


def _digest(content: bytes) -> str:
    file = io.BytesIO(content)
    plain = gzip.GzipFile(fileobj=file) if content.startswith(b"\x1f\x8b") else file
    return hashlib.file_digest(plain, "sha256").hexdigest()


def _answer(claim: Claim, timeout: float) -> object:
    match answer := claim.answer:
        case SurfaceList():
            return listings.given("surfaces", answer, timeout)
        case []:
            return "There are none."
        case AngleStructure():
            return listings.given("angles", [answer], timeout)
        case [AngleStructure(), *_]:
            return listings.given("angles", answer, timeout)
        case [(int(), *_), *_]:
            rows = ([i, " ".join(map(str, ray))] for i, ray in enumerate(answer))
            return table("rays", ["#", "ray"], rows, len(answer))
    if hasattr(answer, "_repr_html_"):
        return Html(answer._repr_html_())
    return triangulations.shown_answer(claim.question, answer)
