// Brings the report to life: draws each chart when it is first shown, and works the pickers.
"use strict";

const charts = new Map();
const periodPicker = document.getElementById("pick-period");

/** Ties a time axis to the period picker. A slot stands for the first period in it that the page holds. */
function periodChoice({ starts }) {
  if (!starts || !periodPicker) return null;
  const slotOf = (period) => starts.findLastIndex((start) => start <= period);
  const periods = new Map([...periodPicker.options].reverse().map(({ value }) => [slotOf(value), value]));
  return {
    offers: (slot) => periods.has(slot),
    slot: () => slotOf(periodPicker.value),
    choose(slot, event) {
      if (!periods.has(slot)) return;
      pick(periodPicker, periods.get(slot));
      // A tap is also the only way to read a value, so it leaves the page where it is.
      if (event.pointerType !== "touch") periodPicker.closest("section").scrollIntoView();
    },
  };
}

function drawShownCharts() {
  for (const figure of document.querySelectorAll("figure.chart")) {
    if (charts.has(figure) || figure.closest("[hidden]")) continue;
    const description = JSON.parse(figure.firstElementChild.textContent);
    const shared = typeof description.axis === "string" && document.getElementById(`axis-${description.axis}`);
    const axis = shared ? JSON.parse(shared.textContent) : description.axis;
    charts.set(figure, new Chart(figure, description, axis, periodChoice(axis)));
  }
}

function pick(picker, key) {
  picker.value = key;
  for (const pane of document.querySelectorAll(`[data-pane="${picker.dataset.picks}"]`)) {
    pane.hidden = pane.dataset.key !== key;
  }
  drawShownCharts();
  for (const chart of charts.values()) chart.showChoice();
}

for (const picker of document.querySelectorAll("[data-picks]")) {
  picker.onchange = () => pick(picker, picker.value);
  for (const button of picker.parentElement.querySelectorAll("[data-move]")) {
    button.onclick = () => {
      const option = picker.options[picker.selectedIndex + Number(button.dataset.move)];
      if (option) pick(picker, option.value);
    };
  }
}
for (const link of document.querySelectorAll("[data-chooses]")) {
  link.onclick = () => pick(document.getElementById(`pick-${link.dataset.chooses}`), link.dataset.key);
}
drawShownCharts();
