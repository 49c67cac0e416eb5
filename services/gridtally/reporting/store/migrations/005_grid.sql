CREATE TABLE nodal_prices (
    start timestamptz,
    stage text,
    bus integer,
    price_cents bigint NOT NULL,
    PRIMARY KEY (start, stage, bus)
);

CREATE TABLE grid_prices (
    start timestamptz,
    stage text,
    weighted_cents bigint NOT NULL,
    up_cents bigint NOT NULL,
    down_cents bigint NOT NULL,
    response_cents bigint NOT NULL,
    PRIMARY KEY (start, stage)
);

CREATE TABLE flows (
    start timestamptz,
    stage text,
    line integer,
    from_bus integer NOT NULL,
    to_bus integer NOT NULL,
    flow_kw bigint NOT NULL,
    rating_kw bigint NOT NULL,
    congested boolean NOT NULL,
    PRIMARY KEY (start, stage, line)
);

-- In the next three, a unit that belongs to no group has an empty one.
CREATE TABLE dispatch (
    start timestamptz,
    stage text,
    "group" text NOT NULL,
    unit integer,
    bus integer NOT NULL,
    "on" boolean NOT NULL,
    output_kw bigint NOT NULL,
    up_kw bigint NOT NULL,
    down_kw bigint NOT NULL,
    PRIMARY KEY (start, stage, unit)
);

CREATE TABLE redispatch (
    start timestamptz,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    unit integer,
    bus integer NOT NULL,
    cause text NOT NULL,
    planned_kw bigint NOT NULL,
    change_kw bigint NOT NULL,
    amount_cents bigint NOT NULL,
    PRIMARY KEY (start, unit)
);

CREATE TABLE responsibility (
    start timestamptz,
    "group" text,
    stage text,
    contract text,
    bus integer,
    bus_area integer NOT NULL,
    power_kw bigint NOT NULL,
    congested_kw bigint NOT NULL,
    responsibility_cents bigint NOT NULL,
    share_cents bigint NOT NULL,
    PRIMARY KEY (start, stage, bus, contract, "group")
);

CREATE TABLE congestion_funds (
    start timestamptz,
    stage text,
    fund_cents bigint NOT NULL,
    rent_cents bigint NOT NULL,
    unallocated_cents bigint NOT NULL,
    PRIMARY KEY (start, stage)
);
