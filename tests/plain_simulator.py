"""Chance, straight from its definition. It imports nothing of Groundswell.

A society is a dictionary from rankings, as tuples of names, to numbers of voters.
"""

from collections import Counter
from itertools import combinations, product
from math import comb, prod


def after_plan(society, moves):
    after = Counter(society)
    for move in moves:
        after[move.source] -= move.voters
        after[move.destination] += move.voters
    after.pop(None, None)
    assert min(after.values()) >= 0
    return +after


def neighbours(society, candidates):
    """Those that differ by one swap of adjacent candidates, or by one more ranked at the end."""
    around = {ranking: set() for ranking in society}
    for own in society:
        near = [(*own[:i], own[i + 1], own[i], *own[i + 2 :]) for i in range(len(own) - 1)]
        for extra in set(candidates) - set(own):
            rest = set(candidates) - {*own, extra}
            near.append((*own, extra, *rest) if len(rest) == 1 else (*own, extra))
        for other in around.keys() & near:
            around[own].add(other)
            around[other].add(own)
    return around


def diffused(society, around):
    while True:
        after = Counter()
        for own, voters in society.items():
            heard = {other: society[other] for other in around[own] if other in society}
            total = voters + sum(heard.values())
            after[next((x for x in heard if 2 * heard[x] > total), own)] += voters
        if after == society:
            return society
        society = after


def winners(society, candidates, rule):
    if not society:
        return set()
    last = len(candidates) - 1

    def total(worth):
        return sum(voters * worth(ranking) for ranking, voters in society.items())

    def place(ranking, name):
        return ranking.index(name) if name in ranking else last

    if rule == "irv":
        left = list(candidates)
        while len(left) > 1:
            votes = Counter()
            for ranking, voters in society.items():
                votes[next((name for name in ranking if name in left), None)] += voters
            left.remove(min(left, key=votes.__getitem__))
        return set(left)
    scores = dict.fromkeys(candidates, 0)
    for ranking, voters in society.items() if rule != "copeland" else ():
        for at, name in enumerate(ranking):
            scores[name] += voters * {"borda": last - at, "plurality": at == 0}[rule]
    for a, b in combinations(candidates, 2) if rule == "copeland" else ():
        lead = total(lambda r, a=a, b=b: (place(r, a) < place(r, b)) - (place(r, b) < place(r, a)))
        scores[a] += 1 + (lead > 0) - (lead < 0)
        scores[b] += 1 - (lead > 0) + (lead < 0)
    return {name for name in candidates if scores[name] == max(scores.values())}


def sampled_chance(society, candidates, target, rule, turnout, draws, random):
    """`random` is a NumPy generator."""
    around, wins = neighbours(society, candidates), 0
    for _ in range(draws):
        present = random.binomial(list(society.values()), turnout).tolist()
        drawn = +Counter(dict(zip(society, present, strict=True)))
        wins += target in winners(diffused(drawn, around), candidates, rule)
    return wins / draws


def exact_chance(society, candidates, target, rule, turnout):
    """The sum over every possible turnout."""
    around, chance = neighbours(society, candidates), 0
    for present in product(*(range(voters + 1) for voters in society.values())):
        drawn = +Counter(dict(zip(society, present, strict=True)))
        if target in winners(diffused(drawn, around), candidates, rule):
            pairs = zip(society.values(), present, strict=True)
            chance += prod(comb(n, k) * turnout**k * (1 - turnout) ** (n - k) for n, k in pairs)
    return chance
