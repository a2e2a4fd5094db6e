"""Solutions to the exercises of lesson 06."""

from pyscipopt import Model, quicksum


def pieces_needed(bills, built):
    needed = [0] * len(bills[0][0])
    for ways, counts in zip(bills, built):
        for bill, count in zip(ways, counts):
            needed = [total + count * n for total, n in zip(needed, bill)]
    return needed


def mode_reduced_cost(new_bill, old_bills, pi):
    def cost(bill):
        return sum(n * price for n, price in zip(bill, pi))

    return cost(new_bill) - min(cost(bill) for bill in old_bills)


mixing_pays = (3, [60], [40, 40])


def bars_with_one_mode(patterns, bills, demands):
    model = Model()
    model.hideOutput()
    x = {p: model.addVar(vtype="I", obj=1) for p in patterns}
    y = {(j, m): model.addVar(vtype="B") for j, ways in enumerate(bills) for m in range(len(ways))}
    for j, ways in enumerate(bills):
        model.addCons(quicksum(y[j, m] for m in range(len(ways))) == 1)
    for i in range(len(patterns[0])):
        needed = quicksum(bills[j][m][i] * demands[j] * y[j, m] for j, m in y)
        model.addCons(quicksum(p[i] * x[p] for p in patterns) >= needed)
    model.optimize()
    return round(model.getObjVal())
