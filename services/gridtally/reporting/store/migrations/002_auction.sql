CREATE TABLE auctions (
    auction text PRIMARY KEY,
    method text NOT NULL,
    clean_priority text NOT NULL,
    closes timestamptz NOT NULL,
    clears timestamptz NOT NULL,
    start timestamptz NOT NULL,
    "end" timestamptz NOT NULL,
    minutes integer,
    term text,
    status text NOT NULL
);

CREATE TABLE auction_bids (
    auction text,
    start timestamptz,
    "group" text,
    bid text,
    side text NOT NULL,
    price_cents bigint,
    power_kw bigint,
    energy_wh bigint NOT NULL,
    clean_ppm integer NOT NULL,
    at timestamptz NOT NULL,
    status text NOT NULL,
    PRIMARY KEY (start, auction, "group", bid)
);
CREATE INDEX ON auction_bids ("group", start);
CREATE INDEX ON auction_bids (auction) WHERE status = 'standing';

CREATE TABLE auction_invitations (
    auction text,
    start timestamptz,
    "group" text,
    bid text,
    unsold_wh bigint NOT NULL,
    provisional_cents bigint,
    sell_out_cents bigint,
    until timestamptz NOT NULL,
    PRIMARY KEY (start, auction, "group", bid)
);

CREATE TABLE auction_awards (
    auction text,
    start timestamptz,
    "group" text,
    bid text,
    side text NOT NULL,
    price_cents bigint,
    power_kw bigint,
    energy_wh bigint NOT NULL,
    amount_cents bigint,
    PRIMARY KEY (start, auction, "group", bid, price_cents)
);
CREATE INDEX ON auction_awards ("group", start);

-- These energies are sums over any number of bids, and so have no bound.
CREATE TABLE auction_prices (
    auction text,
    start timestamptz,
    "end" timestamptz NOT NULL,
    price_cents bigint,
    energy_wh numeric NOT NULL,
    clean_wh numeric NOT NULL,
    demand_wh numeric NOT NULL,
    supply_wh numeric NOT NULL,
    PRIMARY KEY (start, auction)
);

CREATE TABLE listings (
    term text,
    listing text,
    "group" text NOT NULL,
    side text NOT NULL,
    price_cents bigint NOT NULL,
    energy_wh bigint NOT NULL,
    remaining_wh bigint NOT NULL,
    at timestamptz NOT NULL,
    status text NOT NULL,
    PRIMARY KEY (term, listing)
);

-- A deal has a row for each of its two sides.
CREATE TABLE bilateral_deals (
    term text,
    deal text,
    "group" text,
    counterparty text,
    side text NOT NULL,
    price_cents bigint NOT NULL,
    energy_wh bigint NOT NULL,
    proposed_by text NOT NULL,
    at timestamptz NOT NULL,
    status text NOT NULL,
    PRIMARY KEY (term, deal, "group", counterparty)
);
