// The named pages. Each shows a table for every query that the API has, and a form for every command that the
// caller may send. A page with none of its queries is left out.

export const MARKETS = [
  {
    title: "Auctions",
    queries: ["/v1/auctions", "/v1/auction-bids", "/v1/auction-awards", "/v1/auction-prices", "/v1/listings"],
    commands: [],
  },
  {
    title: "Reserves",
    queries: ["/v1/capacity-results", "/v1/capacity-awards"],
    commands: [],
  },
  {
    title: "Members",
    queries: ["/v1/members", "/v1/member-imbalances"],
    commands: [],
  },
  {
    title: "Grid",
    queries: ["/v1/nodal-prices", "/v1/flows", "/v1/redispatch"],
    commands: [],
  },
  {
    title: "Contracts",
    queries: ["/v1/contracts", "/v1/deviations", "/v1/generation"],
    commands: ["OfferRegulation", "RecordContract", "TransferContract", "SetDeliveryCurve", "SetBaseVolume", "JoinPool"],
  },
  {
    title: "Demand response",
    queries: ["/v1/response-contracts", "/v1/response-assessments"],
    commands: [],
  },
];
