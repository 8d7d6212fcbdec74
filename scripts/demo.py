"""The generator of a credit-rating chain: the logarithm of its one-year transition matrix."""

import numpy as np

from padelog import gallery, logm, show_config

RATINGS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"]

Q, info = logm(gallery.credit_ratings(), structure="stochastic", return_info=True)
print("Generator of the one-year rating transitions of Jarrow, Lando and Turnbull (1997)\n")
print("    " + "".join(f"{name:>11}" for name in RATINGS))
for name, row in zip(RATINGS, np.round(Q, 6) + 0):
    print(f"{name:>4}" + "".join(f"{rate:11.6f}" for rate in row))
print(
    f"\nNo rate is negative, each row sums to 0, and exp Q is {info.distance:.3%} from the observed matrix."
)
print()
show_config()
