// Figures as a reader sees them, written digit by digit from integers.

export const ABSENT = "–";

/** `plain(-123456, 2)` is "-1234.56", as a command takes it. */
export function plain(value, places) {
  const whole = BigInt(value);
  const digits = String(whole < 0n ? -whole : whole).padStart(places + 1, "0");
  return `${whole < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Drops the zeros at the end of a fraction, down to `least` places. */
export const trimmed = (text, least) => text.replace(new RegExp(`(\\.\\d{${least}}\\d*?)0+$`), "$1").replace(/\.$/, "");

function decimal(value, places, least) {
  if (value == null) return ABSENT;
  const [whole, fraction] = plain(value, places).split(".");
  return trimmed(`${whole.replace(/\B(?=(\d{3})+$)/g, ",").replace("-", "−")}.${fraction}`, least);
}

export const money = (cents) => decimal(cents, 2, 2);
export const mw = (powerKw) => decimal(powerKw, 3, 1);
export const mwh = (energyWh) => decimal(energyWh, 6, 3);

export const sum = (rows, name) => rows.reduce((total, row) => total + BigInt(row[name]), 0n);

const SPELLINGS = { mw: "MW", mwh: "MWh", kwh: "kWh", afrr: "aFRR", mfrr: "mFRR", fcr: "FCR", tso: "TSO", xml: "XML" };

/** `words("balancing_energy")` is "Balancing energy", and `words("RequestMfrr")` is "Request mFRR". */
export function words(name) {
  const [first, ...rest] = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase().split(/[-_ ]/);
  const opening = SPELLINGS[first] ?? first.charAt(0).toUpperCase() + first.slice(1);
  return [opening, ...rest.map((word) => SPELLINGS[word] ?? word)].join(" ");
}
