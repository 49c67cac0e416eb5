// The named pages. Each shows a table for every query that the API has, and a form for every command that the
// caller may send. A page with none of its queries is left out.

export const MARKETS = [
  {
    title: "Auctions",
    queries: [
      "/v1/auction-prices", "/v1/auction-awards", "/v1/auction-bids", "/v1/auction-invitations", "/v1/auctions",
      "/v1/listings", "/v1/bilateral-deals",
    ],
    commands: [
      "SubmitAuctionBid", "ReplaceAuctionBid", "WithdrawAuctionBid", "PostListing", "TakeListing", "WithdrawListing",
      "ConfirmBilateralDeal", "WithdrawBilateralDeal", "OpenAuction",
    ],
  },
  {
    title: "Reserves",
    queries: ["/v1/capacity-results", "/v1/capacity-awards"],
    commands: [
      "SubmitCapacityBid", "WithdrawCapacityBid", "SubmitBid", "ReplaceBid", "WithdrawBid", "SetCapacityDemand",
      "SizeCapacityDemand", "ReportAreaEnergy",
    ],
  },
  {
    title: "Members",
    queries: ["/v1/members", "/v1/member-imbalances"],
    commands: ["RegisterMember", "SubmitMemberPlans", "PoolPlant"],
  },
  {
    title: "Grid",
    queries: [
      "/v1/nodal-prices", "/v1/flows", "/v1/dispatch", "/v1/redispatch", "/v1/congestion-funds", "/v1/responsibility",
    ],
    commands: ["OfferUnitOutput", "PlanUnitOutput", "ForecastGridLoad", "ReportGridLoad", "OrderRedispatch"],
  },
  {
    title: "Contracts",
    queries: ["/v1/contracts", "/v1/deviations", "/v1/generation"],
    commands: [
      "OfferRegulation", "RecordContract", "TransferContract", "SetDeliveryCurve", "SetBaseVolume", "JoinPool",
    ],
  },
  {
    title: "Demand response",
    queries: [
      "/v1/response-contracts", "/v1/response-assessments", "/v1/response-auctions", "/v1/tariffs",
      "/v1/tariff-proposals",
    ],
    commands: [
      "OfferResponse", "WithdrawResponseOffer", "BidResponseReserve", "CallResponse", "OpenResponseAuction",
      "ProposeTariff", "DecideTariff",
    ],
  },
];
