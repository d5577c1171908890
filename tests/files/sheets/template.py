"""The made-up shop in the shipped template. `python -m tests.files.sheets.template` writes the template again."""

from datetime import datetime

from flexshop_gui.bundled import resource
from flexshop_gui.files.sheets.workbook import write_workbook
from flexshop_gui.shop.problem import (
    Calendar,
    Changeover,
    Job,
    Machine,
    Operation,
    OperationType,
    Period,
    Problem,
    Product,
    Shift,
)

TEMPLATE = resource("templates", "flexshop-workbook.xlsx")


def march(day, hour=0):
    return datetime(2027, 3, day, hour)


def made_up_shop():
    saw = Operation("Sawing", setup_before=5)
    routings = {
        "Drive shaft": (
            saw,
            Operation("Turning", setup_before=25, setup_after=5),
            Operation("Hardening", quantity=1, min_lead=60),
            Operation("Grinding", setup_before=20),
        ),
        "Flange": (
            saw,
            Operation("Turning", time_per_unit={"Lathe 1": 2.5, "Lathe 2": 3}, setup_before=20),
            Operation("Milling", setup_before=30, setup_after=10),
        ),
        "Bracket": (
            Operation("Milling", machines=("Mill",), setup_before=15),
            Operation("Washing", quantity=1, max_lead=120),
            Operation("Oiling", quantity=1),
        ),
    }
    orders = [
        ("1001", "Drive shaft", 40, march(24), 1),
        ("1002", "Flange", 120, march(25), 1),
        ("1003", "Bracket", 60, march(24), 2),
        ("1004", "Drive shaft", 25, march(26), 1),
        ("1005", "Flange", 80, march(26), 1),
        ("1006", "Bracket", 90, march(31), 1),
    ]
    repair = (Operation("Turning", time_per_unit={"Lathe 2": 45}, setup_before=10), Operation("Grinding"))
    weekdays, holiday = (0, 1, 2, 3, 4), (Period(march(26), march(27)),)
    return Problem(
        name="Made-up machine shop",
        start=march(22, 6),
        calendars=(
            Calendar("One shift", (Shift(weekdays, 360, 840),), holiday, (Period(march(23, 14), march(23, 16)),)),
            Calendar("Two shifts", (Shift(weekdays, 360, 840), Shift(weekdays, 840, 1320)), holiday),
        ),
        types=(OperationType("Turning"), OperationType("Hardening", pausable=False)),
        machines=(
            Machine("Saw", {"Sawing": 0.5}, "One shift"),
            Machine("Lathe 1", {"Turning": 4, "Milling": 6}, "Two shifts"),
            Machine("Lathe 2", {"Turning": 5}, "One shift", (Period(march(24, 6), march(24, 10)),)),
            Machine("Mill", {"Milling": 3}, "Two shifts"),
            Machine("Furnace", {"Hardening": 180}),
            Machine("Grinder", {"Grinding": 2}, "One shift"),
            Machine("Wash line", {"Washing": 30, "Oiling": 15}, "Two shifts"),
        ),
        changeovers=(Changeover("Milling", "Turning", 15, "Lathe 1"), Changeover("Oiling", "Washing", 10)),
        products=tuple(Product(name, steps) for name, steps in routings.items()),
        jobs=(
            *(
                Job(name, count, routings[item], due, None, priority, item)
                for name, item, count, due, priority in orders
            ),
            Job("Repair 17", 2, repair, march(24), march(23, 8), 3),
        ),
    )


if __name__ == "__main__":
    write_workbook(made_up_shop(), TEMPLATE)
