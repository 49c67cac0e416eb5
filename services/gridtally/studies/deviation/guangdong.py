"""Guangdong's monthly market in November 2017, and the results that have been published for it."""

from decimal import Decimal

from gridtally.model.rulebook import Rulebook
from gridtally.studies.deviation.population import BuyerClass

TITLE = "Guangdong, November 2017"
POPULATION = [
    BuyerClass(Decimal(low), Decimal(high), buyers, Decimal(gwh * 1000))
    for low, high, buyers, gwh in (
        (0, 2, 31, 2689),
        (2, 5, 39, 5638),
        (5, 10, 43, 2109),
        (10, 15, 11, 263),
        (15, 20, 16, 20),
    )
]
RULES = Rulebook.model_validate(
    {
        "market": {"time_zone": "Asia/Shanghai", "currency": "yuan"},
        "deviation": {"spread": "-46.4", "up_price": 20, "down_price": 100},
    }
)
SHRINK_PERCENT = 15

# Buyers charged and yuan, by stage and by whether deviations shrink. Each is one random draw.
PUBLISHED = {
    ("a 30%", False): (83, 2_948_900),
    ("a 40%", False): (83, 4_160_300),
    ("a 50%", False): (82, 5_062_400),
    ("b1", False): (82, 5_351_300),
    ("b2", False): (82, 9_868_100),
    ("b3", False): (109, 20_469_500),
    ("c", False): (127, 25_474_300),
    ("b1", True): (74, 3_254_800),
    ("b2", True): (64, 4_125_000),
    ("b3", True): (91, 7_813_500),
    ("c", True): (118, 11_710_600),
}
