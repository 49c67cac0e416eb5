-- Demand response. An array by hour holds the 24 hours of a working day, then the 24 of a holiday.

CREATE TABLE response_contracts (
    contract text NOT NULL,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    meter text NOT NULL,
    product text NOT NULL,
    auction text,
    start timestamptz NOT NULL,
    "end" timestamptz,
    hold_minutes integer NOT NULL,
    power_kw bigint NOT NULL,
    hourly_kw bigint[] NOT NULL,
    hourly_price_cents bigint[] NOT NULL,
    amount_cents bigint NOT NULL,
    PRIMARY KEY (contract, at)
);

CREATE TABLE response_assessments (
    at timestamptz NOT NULL,
    contract text NOT NULL,
    "group" text NOT NULL,
    power_kw bigint NOT NULL,
    outcome text NOT NULL,
    passed boolean,
    baseline_kw bigint,
    reduction_kw bigint,
    method text,
    error_ppm bigint,
    penalty_cents bigint NOT NULL,
    PRIMARY KEY (at, contract)
);

CREATE TABLE response_auctions (
    start timestamptz NOT NULL,
    auction text NOT NULL,
    product text NOT NULL,
    term text NOT NULL,
    closes timestamptz NOT NULL,
    demand_kw bigint[] NOT NULL,
    held_kw bigint[],
    awarded_kw bigint[],
    price_cents bigint[],
    PRIMARY KEY (start, auction)
);

CREATE TABLE tariff_proposals (
    "group" text NOT NULL,
    name text NOT NULL,
    proposal text NOT NULL,
    at timestamptz NOT NULL,
    status text NOT NULL,
    tariff jsonb NOT NULL,
    PRIMARY KEY ("group", name)
);

CREATE TABLE tariffs (
    retailer text NOT NULL,
    name text NOT NULL,
    at timestamptz NOT NULL,
    tariff jsonb NOT NULL,
    PRIMARY KEY (retailer, name)
);
