-- An auction has its row from its first demand on. The results are null until it closes.
CREATE TABLE capacity_results (
    start timestamptz,
    product text,
    direction text,
    "end" timestamptz NOT NULL,
    demand_kw bigint NOT NULL,
    offered_kw bigint,
    awarded_kw bigint,
    shortfall_kw bigint,
    marginal_price_nanos bigint,
    cost_cents bigint,
    PRIMARY KEY (start, product, direction)
);

CREATE TABLE capacity_awards (
    "group" text,
    start timestamptz,
    bid text,
    product text NOT NULL,
    direction text NOT NULL,
    "end" timestamptz NOT NULL,
    power_kw bigint NOT NULL,
    price_nanos bigint NOT NULL,
    amount_cents bigint NOT NULL,
    PRIMARY KEY ("group", start, bid)
);
