"""The two algorithms of §5–§11, and the convex route apart from them. Start with algorithm1.py.

Letter      Meaning                                                           In the code
i, j        a buyer, and a good; good 0 is money                              MONEY
s           a segment, with its rate and its value in dollars                 Segment, Bid
e(i)        i's budget                                                        Buyer.budget
p(j)        what all of j is worth: price × supply                            State.worth
a(j)        the dollars of j that are allocated                               State.allocated
m(i)        e(i), less what is allocated or returned                          State.leftover
α(i), Q(i)  the bang per buck of i's best buys, and those buys                State.alpha, State.current
N(p, a, s)  the network, given prices, allocations and amounts spent          State.network
s, t        in N, the source and the sink: s → goods → buyers → t             Network.source, Network.sink
S, best(S)  a set of goods, and the most that buyers can pay for it           Network.best
x, x*       the factor on active prices, and the x at which a set goes tight  race.py, tight.py
γ(i), δ     i's surplus in a balanced flow, and the largest surplus           balanced.py, delta
I, J        Algorithm 2's active buyers, and its active goods                 State.active

The type `Q` is not the paper's Q(i), but an exact rational number.
"""
