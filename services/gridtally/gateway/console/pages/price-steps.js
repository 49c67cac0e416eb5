// How a period's imbalance price came about.

import { html } from "../base/dom.js";
import { words } from "../base/figures.js";
import { column, table } from "../parts/table.js";

const MEANINGS = {
  cost: "Cost of activation over net energy",
  limit: "At most the largest price paid",
  index_gap: "At least a gap away from the index",
  scarcity: "Surcharge when the reserve runs low",
  module_1: "Mean price of balancing energy",
  module_2: "The index, moved by a gap",
  module_3: "Rises as the reserve runs out",
  index: "The index alone",
  none: "No index, and no energy to price",
};

export function priceSteps(price) {
  const isDecisive = (step) => step.name === price.set_by;
  const name = column("step", {
    cell: (step) => [words(step.name), isDecisive(step) && html("b", {}, " sets the price"), html("small", { class: "below" }, MEANINGS[step.name])],
  });
  return table("Steps of the price", price.steps, [name, "price_cents"], { isCurrent: isDecisive });
}
