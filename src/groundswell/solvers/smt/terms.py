"""Terms of SMT-LIB's linear integer arithmetic, as text."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from groundswell.limits import Limit
from groundswell.model.conditions import Condition, Inequality

CHARACTERS = Limit(200_000_000, "characters in an SMT-LIB formula")

Term = str


def number(value: int) -> Term:
    return str(value) if value >= 0 else f"(- {-value})"


def joined(operator: str, parts: Iterable[Term]) -> Term:
    """`+`, `and` or `or` over any number of parts, where the standard asks for two or more."""
    neutral = {"+": "0", "and": "true", "or": "false"}[operator]
    kept = [part for part in parts if part != neutral]
    return f"({operator} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral


def weighted(terms: Iterable[tuple[int, Term]], constant: int = 0) -> Term:
    present = ((c, term) for c, term in terms if c and term != "0")
    products = (term if c == 1 else f"(* {number(c)} {term})" for c, term in present)
    return joined("+", [number(constant), *products])


def at_least(needed: int, parts: Sequence[Term]) -> Term:
    if needed in (1, len(parts)):
        return joined("or" if needed == 1 else "and", parts)
    return f"(>= {joined('+', (f'(ite {part} 1 0)' for part in parts))} {needed})"


class Bindings:
    """Names for shared terms, as nested `let`s, which may lie under a quantifier.

    The bindings of one `let` cannot see each other, so each goes one level below all that it uses.
    """

    def __init__(self) -> None:
        self._levels: dict[int, list[str]] = defaultdict(list)
        self._depths: dict[Term, int] = {}
        self._characters = 0

    def bind(self, stem: str, term: Term) -> Term:
        if not term.startswith("("):
            return term
        self._characters += len(term)
        CHARACTERS.check(self._characters)
        name = f"{stem}_{len(self._depths)}"
        depth = 1 + max(self._depths.get(word, 0) for word in term.replace(")", "").split())
        self._depths[name] = depth
        self._levels[depth].append(f"({name} {term})")
        return name

    def translator(self, value: Callable[[Any], Term]) -> Callable[[Condition], Term]:
        """Turns conditions into terms, given the term for each of their keys."""
        known: dict[Condition, Term] = {}

        def translate(part: Condition) -> Term:
            if part not in known:
                if isinstance(part, Inequality):
                    terms = sorted((c, value(key)) for key, c in part.terms)
                    known[part] = self.bind("test", f"(>= {weighted(terms, part.constant)} 0)")
                else:
                    inputs = [translate(inner) for inner in part.parts]
                    known[part] = self.bind("gate", at_least(part.needed, inputs))
            return known[part]

        return translate

    def around(self, body: Term) -> Iterator[str]:
        """The lines of a term in which every name is bound."""
        for depth in sorted(self._levels):
            yield "  (let ("
            yield from (f"    {binding}" for binding in self._levels[depth])
            yield "  )"
        yield f"  {body}{')' * len(self._levels)}"
