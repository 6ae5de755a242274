"""Reading a picture back."""

from xml.etree import ElementTree


def shapes(svg, name):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{name}"))


def words(svg):
    return ["".join(text.itertext()) for text in shapes(svg, "text") if text.get("fill") != "none"]


def points(shape):
    return [complex(*map(float, pair.split(","))) for pair in shape.get("points").split()]
