"""Vehicle counts and survey lines for working the road methods by hand. Every class has a different share."""

from kuiki.inventory.methods.transport.fleet import FREIGHT, PASSENGER, VEHICLES_BY_TYPE
from support.methods import PREFECTURE, TOWN, given

# The town's vehicles, then the prefecture's.
COUNTS = {
    PASSENGER: {
        "standard_car": (100, 1000),
        "small_car": (200, 4000),
        "standard_bus": (6, 150),
        "small_bus": (4, 100),
        "light_car": (300, 2000),
    },
    FREIGHT: {
        "standard_truck": (30, 300),
        "small_truck": (40, 800),
        "trailer": (10, 100),
        "special": (15, 100),
        "light_truck": (50, 250),
        "light_van": (25, 145),
        "light_three_wheeler": (5, 5),
        "light_special": (5, 60),
    },
}
LINES = {
    PASSENGER: {
        "gasoline_commercial_bus_and_car": 10,
        "gasoline_private_bus_and_special": 20,
        "gasoline_private_standard": 970,
        "gasoline_private_small": 3000,
        "gasoline_private_hybrid": 500,
        "gasoline_private_light": 1200,
        "diesel_commercial_bus": 900,
        "diesel_commercial_car": 30,
        "diesel_private_bus": 100,
        "diesel_private_standard": 170,
        "diesel_private_small": 60,
        "diesel_private_special": 40,
        "lpg_commercial_car": 250,
    },
    FREIGHT: {
        "gasoline_commercial_goods": 20,
        "gasoline_commercial_light": 50,
        "gasoline_private_standard": 80,
        "gasoline_private_small": 600,
        "gasoline_private_light": 350,
        "diesel_commercial_standard": 2000,
        "diesel_commercial_small": 70,
        "diesel_commercial_special": 300,
        "diesel_private_standard": 700,
        "diesel_private_small": 430,
        "diesel_private_special": 120,
    },
}


def vehicle_rows(year=2020):
    return [
        given(VEHICLES_BY_TYPE[traffic], count, vehicle_type, area=area, year=year)
        for traffic, types in COUNTS.items()
        for vehicle_type, counts in types.items()
        for area, count in zip((TOWN, PREFECTURE), counts, strict=True)
    ]


def survey_rows(indicators, year=2020):
    return [
        given(indicators[traffic], amount, line, area=PREFECTURE, year=year)
        for traffic, lines in LINES.items()
        for line, amount in lines.items()
    ]
