"""What a column can hold, and the headings by which it is known in English and German."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "name", "names", "step", "quantity", "priority", "duration", "moment", "deadline", "clock", "days", "flag",
    "time_unit", "any",
]  # fmt: skip
"""A deadline is a moment for which a date without a time means the end of that day."""


@dataclass(frozen=True, slots=True)
class Field:
    title: str
    """Our own heading."""
    kind: Kind
    synonyms: str = ""
    """Separated by commas, the likeliest first."""
    is_numbered: bool = False
    """Whether its headings are also known with "No.", "ID" and the like after them."""
    repeats: bool = False
    """Whether several columns may hold it."""


FIELDS = {
    "job": Field(
        "Job",
        "name",
        "order, work order, production order, manufacturing order, shop order, wo, mo, auftrag, fertigungsauftrag,"
        "produktionsauftrag, arbeitsauftrag, fa, sales order, kundenauftrag, bestellung",
        is_numbered=True,
    ),
    "product": Field(
        "Product",
        "name",
        "item, item to manufacture, production item, sku, part, article, produkt, artikel, teil, teile, sach,"
        "erzeugnis, material",
        is_numbered=True,
    ),
    "quantity": Field(
        "Quantity",
        "quantity",
        "qty, quantity to produce, qty to produce, qty to manufacture, quantity to manufacture, order quantity,"
        "order qty, planned quantity, planned qty, product qty, pieces, pcs, units, menge, stückzahl, anzahl,"
        "auftragsmenge, sollmenge, stück, stk, qty ordered, quantity ordered, required qty, required quantity,"
        "target qty, target quantity, prod qty, gesamtmenge, fertigungsmenge, planmenge",
    ),
    "due": Field(
        "Due",
        "deadline",
        "due date, deadline, expected delivery date, delivery date, date due, due by, due on, due at, required date,"
        "need date, promised date, ship date, liefertermin, termin, fällig, fällig am, fälligkeit, fälligkeitsdatum,"
        "lieferdatum, endtermin, wunschtermin, frist, due time, need by, need by date, promise date, req due date,"
        "requested date, basic finish date, eckendtermin, eckende, bedarfstermin, kundentermin, fertigstellungstermin",
    ),
    "release": Field(
        "Release",
        "moment",
        "release date, release time, released, earliest start, earliest start date, available from, not before,"
        "ready date, freigabe, freigabedatum, freigabetermin, frühester start, frühester beginn, verfügbar ab",
    ),
    "priority": Field("Priority", "priority", "prio, priorität, dringlichkeit, urgency, rank, rang"),
    "step": Field(
        "Step",
        "step",
        "sequence, seq, schritt, arbeitsschritt, arbeitsfolge, folge, reihenfolge, afo, operation, op,"
        "operation sequence, op seq, oper, oper seq, opr, opr seq, routing step, arbeitsgang, vorgang, ag, avo",
        is_numbered=True,
    ),
    "step_name": Field("Step name", "name"),
    "description": Field(
        "Step description",
        "name",
        "operation description, operation desc, oper description, oper desc, op description, op desc,"
        "operation short text, vorgangsbezeichnung, vorgangsbeschreibung, vorgangskurztext, kurztext vorgang,"
        "arbeitsgangbezeichnung, ag bezeichnung",
    ),
    "type": Field(
        "Type",
        "name",
        "operation type, op type, typ, art, arbeitsgangart, vorgangsart, arbeitsart, process, verfahren, prozess,"
        "setup family, setup group, rüstgruppe, rüstfamilie, operation name, activity, tätigkeit",
    ),
    "machine": Field(
        "Machine",
        "name",
        "machines, maschine, maschinen, resource, workstation, ressource, work center, work centre, arbeitsplatz,"
        "anlage, equipment, work ctr, work cntr, wrk ctr, wc, arbpl, betriebsmittel",
        is_numbered=True,
    ),
    "time": Field(
        "Time per unit",
        "duration",
        "duration per unit, time per piece, time per part, time per item, unit time, run time per unit,"
        "processing time per unit, duration per, run time, cycle time, stückzeit, zeit pro stück, zeit je stück,"
        "zeit pro einheit, zeit je einheit, dauer pro stück, te, taktzeit, zykluszeit, operation time, processing time,"
        "process time, machining time, bearbeitungszeit, laufzeit, duration, time, dauer, zeit, run, cycle",
    ),
    "batch_time": Field(
        "Time per batch",
        "duration",
        "batch time, duration per batch, time per lot, time per load, fixed time, zeit pro los, zeit je los,"
        "zeit pro charge, zeit je charge, chargenzeit, loszeit",
    ),
    "batch_size": Field("Batch size", "quantity", "lot size, load size, losgröße, chargengröße"),
    "base_quantity": Field("Base quantity", "quantity", "base qty, basismenge"),
    "row_unit": Field("Time unit", "time_unit", "unit of time, time uom, zeiteinheit, unit, uom, einheit"),
    "setup_before": Field(
        "Setup before", "duration", "setup time, setup, setup time before, rüstzeit, rüsten, rüstzeit vorher, tr"
    ),
    "setup_after": Field(
        "Setup after",
        "duration",
        "cleanup time, cleanup, setup time after, teardown time, teardown, cleaning time, abrüstzeit, abrüsten,"
        "rüstzeit nachher, reinigungszeit",
    ),
    "min_lead": Field(
        "Min lead",
        "duration",
        "minimum lead, min lead time, minimum lead time, min wait, minimum wait, wait time, waiting time, wait,"
        "move time, transport time, transfer time, liegezeit, wartezeit, transportzeit, übergangszeit,"
        "mindestliegezeit, min liegezeit, mindestwartezeit, min wartezeit, mindestabstand",
        repeats=True,
    ),
    "max_lead": Field(
        "Max lead",
        "duration",
        "maximum lead, max lead time, maximum lead time, max wait, maximum wait, max wait time, maximum wait time,"
        "max liegezeit, maximale liegezeit, höchstliegezeit, max wartezeit, maximale wartezeit, höchstabstand",
    ),
    "per_product": Field("Per product", "quantity", "quantity per product, menge je produkt"),
    "step_quantity": Field("Step quantity", "quantity", "operation quantity, vorgangsmenge"),
    "only_on": Field("Only on", "names", "allowed machines, nur auf, erlaubte maschinen"),
    "calendar": Field("Calendar", "name", "kalender, shift pattern, schichtmodell, schichtplan"),
    "group": Field("Group", "name", "machine group, workstation type, gruppe, maschinengruppe"),
    "speed": Field("Time per unit of this type", "duration", repeats=True),
    "pausable": Field("Pausable", "flag", "can pause, may pause, unterbrechbar"),
    "from_type": Field("From type", "name", "von typ"),
    "to_type": Field("To type", "name", "nach typ"),
    "changeover": Field("Changeover time", "duration", "changeover, umrüstzeit, wechselzeit"),
    "days": Field("Days", "days", "weekdays, day, weekday, tage, wochentage, tag, wochentag"),
    "shift_begin": Field("Shift begins", "clock", "schichtbeginn"),
    "shift_end": Field("Shift ends", "clock", "schichtende"),
    "begin": Field("From", "moment", "start, begin, von, beginn"),
    "end": Field("To", "deadline", "until, end, bis, ende"),
    "pin_machine": Field("Pinned machine", "name", "fixierte maschine"),
    "pin_start": Field("Pinned start", "moment", "fixierter start"),
    "actual_machine": Field("Actual machine", "name", "ist maschine"),
    "actual_start": Field("Actual start", "moment", "ist start, ist beginn"),
    "actual_end": Field("Actual end", "moment", "ist ende"),
    "setting_up_on": Field("Being set up on", "name"),
    "setting": Field("Setting", "name", "einstellung"),
    "value": Field("Value", "any", "wert"),
}
