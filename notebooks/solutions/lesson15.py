"""Solutions to the exercises of lesson 15."""


def subset_row(patterns, demands, three):
    coefficients = [sum(pattern[i] for i in three) // 2 for pattern in patterns]
    return coefficients, sum(demands[i] for i in three) // 2


def tolled_worth(pattern, prices, tolls):
    earned = sum(count * price for count, price in zip(pattern, prices))
    paid = sum(toll * (sum(pattern[i] for i in three) // 2) for three, toll in tolls.items())
    return earned - paid


def best_tolled(lengths, prices, limits, capacity, tolls):
    # (length filled, the cuts that hold an odd number of pieces): (worth, counts)
    best = {(0, frozenset()): (0, [0] * len(lengths))}
    for i, length in enumerate(lengths):
        own = frozenset(three for three in tolls if i in three)
        for _ in range(min(limits[i], capacity // length)):
            for (filled, odd), (worth, counts) in list(best.items()):
                state = filled + length, odd ^ own
                more = worth + prices[i] - sum(tolls[three] for three in odd & own)
                if state[0] <= capacity and (state not in best or more > best[state][0]):
                    best[state] = more, [*counts[:i], counts[i] + 1, *counts[i + 1 :]]
    return max(best.values())[1]


def most_broken(bars):
    holding, partners = {}, {}
    for bar in bars:
        for piece in bar:
            holding.setdefault(piece, []).append(bar)
            partners.setdefault(piece, set()).update(bar)
    best, most = (), 1 + 1e-6
    for piece, near in partners.items():
        others = sorted(near - {piece})
        for k, second in enumerate(others):
            for third in others[k + 1 :]:
                three = {piece, second, third}
                touched = {bar for i in three for bar in holding[i]}
                pairs = sum(bars[bar] for bar in touched if len(three.intersection(bar)) >= 2)
                if pairs > most:
                    best, most = tuple(sorted(three)), pairs
    return best
