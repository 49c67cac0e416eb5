CREATE TABLE group_members ("group" text, member text, PRIMARY KEY ("group", member));

CREATE TABLE member_meters ("group" text, meter text, member text NOT NULL, PRIMARY KEY ("group", meter));
CREATE INDEX ON member_meters ("group", member);

CREATE VIEW members AS
SELECT "group", member, ARRAY(
    SELECT meter FROM member_meters AS held
    WHERE held."group" = group_members."group" AND held.member = group_members.member
    ORDER BY meter
) AS meters
FROM group_members;

-- The latest line of each member. The manager's has an empty name.
CREATE TABLE member_imbalances (
    "group" text,
    start timestamptz,
    member text,
    at timestamptz NOT NULL,
    month text NOT NULL,
    metered_wh bigint NOT NULL,
    planned_wh bigint NOT NULL,
    imbalance_wh bigint NOT NULL,
    price_cents bigint NOT NULL,
    amount_cents bigint NOT NULL,
    complete boolean NOT NULL,
    PRIMARY KEY ("group", start, member)
);
