-- A contract has a row for each of its two sides.
CREATE TABLE contracts (
    "group" text,
    month text,
    contract text,
    side text,
    at timestamptz NOT NULL,
    counterparty text NOT NULL,
    origin text NOT NULL,
    energy_wh bigint NOT NULL,
    price_cents bigint NOT NULL,
    has_curve boolean NOT NULL,
    PRIMARY KEY ("group", month, contract, side)
);

CREATE TABLE deviations (
    "group" text,
    month text,
    at timestamptz NOT NULL,
    rule text NOT NULL,
    pool text,
    contract_wh bigint NOT NULL,
    actual_wh bigint NOT NULL,
    deviation_wh bigint NOT NULL,
    fee_cents bigint NOT NULL,
    energy_cents bigint NOT NULL,
    PRIMARY KEY ("group", month)
);

CREATE TABLE generation (
    "group" text,
    month text,
    at timestamptz NOT NULL,
    contract_wh bigint NOT NULL,
    feed_in_wh bigint NOT NULL,
    awarded_wh bigint NOT NULL,
    market_wh bigint NOT NULL,
    base_wh bigint NOT NULL,
    carried_wh bigint NOT NULL,
    energy_cents bigint NOT NULL,
    regulation_cents bigint NOT NULL,
    fee_cents bigint NOT NULL,
    returned_cents bigint NOT NULL,
    PRIMARY KEY ("group", month)
);
