-- What is not in the log, and so survives a rebuild.

CREATE TABLE keys (
    id text PRIMARY KEY,
    digest bytea NOT NULL UNIQUE,
    role text NOT NULL,
    "group" text,
    label text,
    created timestamptz NOT NULL DEFAULT now(),
    revoked timestamptz
);

CREATE TABLE settings (name text PRIMARY KEY, value jsonb NOT NULL);

-- Everything below follows from the log. A `position` is an event's number in market order.

CREATE TABLE progress (
    one boolean PRIMARY KEY DEFAULT true CHECK (one),
    position bigint NOT NULL,
    bookmark jsonb NOT NULL,
    reached jsonb NOT NULL
);

CREATE TABLE events (
    position bigint PRIMARY KEY,
    at timestamptz NOT NULL,
    type text NOT NULL,
    service text NOT NULL,
    audience text[] NOT NULL,
    body text NOT NULL
);
CREATE INDEX ON events (type, position);

CREATE TABLE answers (
    id text PRIMARY KEY,
    at timestamptz NOT NULL,
    sequence bigint NOT NULL,
    outcome text NOT NULL,
    objections jsonb NOT NULL
);

CREATE TABLE groups (
    "group" text PRIMARY KEY,
    code text NOT NULL,
    area text NOT NULL,
    kind text NOT NULL,
    manager text
);
CREATE INDEX ON groups (code);

CREATE TABLE meters (meter text PRIMARY KEY, "group" text NOT NULL);

CREATE TABLE rulebooks (first_day date PRIMARY KEY, rules jsonb NOT NULL);

CREATE TABLE schedules (
    "group" text,
    day date,
    schedule_version integer,
    at timestamptz NOT NULL,
    series jsonb NOT NULL,
    PRIMARY KEY ("group", day, schedule_version)
);

-- The ESS and IEC answers to schedules that came as such documents.
CREATE TABLE documents (
    id text PRIMARY KEY,
    position bigint NOT NULL,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    day date NOT NULL,
    kind text NOT NULL,
    xml text NOT NULL
);
CREATE INDEX ON documents ("group", day);

-- The command behind each such schedule that stands, packed, to answer later events with.
CREATE TABLE standing_documents ("group" text, day date, packed bytea, PRIMARY KEY ("group", day));

CREATE TABLE notices (
    position bigint PRIMARY KEY,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    day date NOT NULL,
    kind text NOT NULL,
    code text,
    series text,
    counterparty text,
    starts timestamptz[] NOT NULL,
    own_kw bigint[] NOT NULL,
    other_kw bigint[] NOT NULL
);
CREATE INDEX ON notices ("group", day);

CREATE TABLE orders (
    position bigint PRIMARY KEY,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    "order" text NOT NULL,
    start timestamptz NOT NULL,
    minutes integer NOT NULL,
    side text NOT NULL,
    price_cents bigint NOT NULL,
    remaining_kw bigint NOT NULL,
    shown_kw bigint NOT NULL,
    traded_kw bigint NOT NULL,
    restriction text,
    peak_kw bigint,
    valid_until timestamptz,
    status text NOT NULL
);
CREATE INDEX ON orders ("group", start);
CREATE INDEX ON orders (start, minutes) WHERE status IN ('resting', 'hibernating');

CREATE VIEW book_levels AS
    SELECT start, minutes, side, price_cents, sum(shown_kw)::bigint AS power_kw, count(*) AS orders
    FROM orders WHERE status = 'resting' GROUP BY start, minutes, side, price_cents;

CREATE TABLE trades (
    position bigint PRIMARY KEY,
    trade text NOT NULL,
    at timestamptz NOT NULL,
    start timestamptz NOT NULL,
    minutes integer NOT NULL,
    price_cents bigint NOT NULL,
    power_kw bigint NOT NULL,
    amount_cents bigint NOT NULL,
    buyer text NOT NULL,
    seller text NOT NULL,
    buy_order text NOT NULL,
    sell_order text NOT NULL,
    self_trade boolean NOT NULL
);
CREATE INDEX ON trades (start, minutes);
CREATE INDEX ON trades (buyer, start);
CREATE INDEX ON trades (seller, start);

-- Each trade once for each side, as its party may see it.
CREATE VIEW fills AS
    SELECT position, trade, at, start, minutes, price_cents, power_kw, -amount_cents AS amount_cents,
           buyer AS "group", buy_order AS "order", 'buy' AS side, self_trade FROM trades
    UNION ALL
    SELECT position, trade, at, start, minutes, price_cents, power_kw, amount_cents,
           seller, sell_order, 'sell', self_trade FROM trades;

CREATE TABLE setpoints (
    cycle timestamptz PRIMARY KEY,
    start timestamptz NOT NULL,
    need_kw bigint NOT NULL,
    mfrr_kw bigint NOT NULL,
    afrr_kw bigint NOT NULL,
    price_cents bigint
);
CREATE INDEX ON setpoints (start);

CREATE TABLE prices (
    start timestamptz PRIMARY KEY,
    price_cents bigint NOT NULL,
    index_cents bigint,
    balance_kw bigint NOT NULL,
    activated_wh bigint NOT NULL,
    rule text NOT NULL,
    set_by text NOT NULL,
    steps jsonb NOT NULL
);

-- Every single deal, trade and activation that makes up a group's position, or earns or costs it money.
CREATE TABLE parts (
    "group" text,
    start timestamptz,
    kind text,
    source text,
    at timestamptz NOT NULL,
    month text NOT NULL,
    energy_wh bigint NOT NULL,
    amount_cents bigint NOT NULL,
    detail text NOT NULL,
    PRIMARY KEY ("group", start, kind, source)
);

CREATE VIEW positions AS
    SELECT "group", start, sum(energy_wh)::bigint AS position_wh, jsonb_object_agg(kind, energy_wh) AS by_kind_wh
    FROM (SELECT "group", start, kind, sum(energy_wh) AS energy_wh FROM parts WHERE energy_wh <> 0
          GROUP BY "group", start, kind) AS kinds
    GROUP BY "group", start;

-- Every version of every reading, and below it every revision of every line, so that any past run can be shown.
CREATE TABLE readings (
    meter text,
    direction text,
    start timestamptz,
    version integer,
    at timestamptz NOT NULL,
    "group" text NOT NULL,
    energy_wh bigint NOT NULL,
    PRIMARY KEY (meter, direction, start, version)
);
CREATE INDEX ON readings ("group", start);

CREATE TABLE lines (
    "group" text,
    start timestamptz,
    revision integer,
    at timestamptz NOT NULL,
    month text NOT NULL,
    metered_wh bigint NOT NULL,
    position_wh bigint NOT NULL,
    imbalance_wh bigint NOT NULL,
    price_cents bigint NOT NULL,
    amount_cents bigint NOT NULL,
    complete boolean NOT NULL,
    PRIMARY KEY ("group", start, revision)
);

CREATE TABLE runs (month text, run integer, at timestamptz NOT NULL, final boolean NOT NULL, PRIMARY KEY (month, run));

CREATE VIEW imbalances AS
    SELECT * FROM lines WHERE NOT EXISTS (
        SELECT FROM lines AS later
        WHERE (later."group", later.start) = (lines."group", lines.start) AND later.revision > lines.revision);

-- The lines as each run found them. A run comes before the messages of its own instant.
CREATE VIEW invoiced_imbalances AS
    SELECT lines.*, runs.run FROM lines JOIN runs ON runs.month = lines.month AND lines.at < runs.at
    WHERE NOT EXISTS (
        SELECT FROM lines AS later
        WHERE (later."group", later.start) = (lines."group", lines.start)
          AND later.revision > lines.revision AND later.at < runs.at);

CREATE TABLE invoices (
    "group" text,
    month text,
    run integer,
    kind text,
    at timestamptz NOT NULL,
    amount_cents bigint NOT NULL,
    complete boolean NOT NULL,
    PRIMARY KEY ("group", month, run, kind)
);

CREATE TABLE ledger (
    position bigint,
    entry integer,
    month text NOT NULL,
    run integer NOT NULL,
    kind text NOT NULL,
    payer text NOT NULL,
    payee text NOT NULL,
    amount_cents bigint NOT NULL,
    PRIMARY KEY (position, entry)
);
