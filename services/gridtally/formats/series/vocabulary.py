"""The words by which tables name their columns, in English, German and Chinese."""

import re
import unicodedata


def words_of(text: str) -> set[str]:
    """`EndTime (UTC)` holds `end`, `time` and `utc`, and `endtime` too."""
    text = unicodedata.normalize("NFKC", text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return set(re.findall(r"[^\W_]+", f"{text} {spaced}".casefold()))


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


STARTS = word_set("start starts starting from begin von ab anfang beginn startzeit starttime 开始时间")
ENDS = word_set("end ends ending to until bis ende endzeit endtime enddate enddatum 结束时间")
ZONES = word_set("zone timezone zeitzone tz 时区")
UNITS = word_set("unit units einheit maßeinheit masseinheit 单位")
# Headings that say nothing about which series a column holds.
PLAIN_VALUES = word_set("value values wert werte quantity menge mw kw mwh kwh 数值")
# Headings of figures that are no series.
COUNTERS = word_set("unnamed:_0 # no no. nr nr. row pos position_no minutes 序号")
# Without a unit, these say whether an hour's value is repeated or divided.
LEVELS = word_set("price preis rebap index power leistung temperature temperatur factor 功率 电价")
AMOUNTS = word_set("energy energie arbeit amount betrag 电量")

# Columns that tell the series of a long table apart, in the order in which they make up its name.
LABELS = {
    "group": word_set("group balancing_group bilanzkreis"),
    "area": word_set("area control_area regelzone"),
    "meter": word_set(
        "meter meter_id location zähler zaehler zählpunkt zaehlpunkt malo marktlokation messlokation 电表"
    ),
    "bid": word_set("bid"),
    "series": word_set("series name id zeitreihe kind side 名称"),
    "product": word_set("product produkt"),
    "register": word_set("register obis obis_code obis_kennzahl"),
    "direction": word_set("direction richtung energierichtung 方向"),
    "counterparty": word_set("counterparty partner handelspartner"),
    "counterparty_area": word_set("counterparty_area"),
    "version": word_set("version"),
}
