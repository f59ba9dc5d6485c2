"""Writes cars.train.csv and cars.test.csv, the tutorial's table of made-up used cars, beside this file."""
import csv
import datetime
import pathlib
import random

HEADER = ["make", "fuel", "registered", "km", "power", "history", "price"]
MAKES = {"Audi": 7000, "BMW": 8000, "Fiat": -2500, "Ford": 0, "Opel": -1000, "Skoda": 500, "Toyota": 3000}
FUELS = {"petrol": 0, "diesel": 1000, "hybrid": 3000}
HISTORIES = {"full": 1500, "partial": 0, "": -1500}
SOLD = datetime.date(2025, 1, 1)


def car(draws):
    make = draws.choice(list(MAKES))
    fuel = draws.choice(list(FUELS))
    history = draws.choice(list(HISTORIES))
    years = draws.uniform(0.5, 12)
    km = round(years * draws.uniform(5000, 22000), -2)
    power = draws.randrange(50, 180, 5)

    new_price = 16000 + 110 * power + MAKES[make] + FUELS[fuel]
    value = new_price * 0.94 ** years * 0.97 ** (km / 20000) + HISTORIES[history]
    price = round(value * draws.gauss(1, 0.05), -1)

    registered = SOLD - datetime.timedelta(days=round(365 * years))
    is_km_known = draws.random() > 0.1
    return [make, fuel, registered, int(km) if is_km_known else "", power, history, int(price)]


def main():
    draws = random.Random(1)
    for part, count in ("train", 800), ("test", 200):
        with open(pathlib.Path(__file__).with_name(f"cars.{part}.csv"), "w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([HEADER] + [car(draws) for _ in range(count)])


if __name__ == "__main__":
    main()
