// Draws each figure.chart from the JSON inside it. Pages without one never load the library.
"use strict";

function drawCharts(figures) {
  const touch = matchMedia("(pointer: coarse)").matches; // There, dragging must scroll the page.
  for (const figure of figures) {
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    layout.font.family = getComputedStyle(figure).fontFamily;
    layout.dragmode = touch ? false : "zoom";
    const config = { displayModeBar: false, responsive: true, showTips: false };
    Plotly.newPlot(figure.querySelector(".plot"), data, layout, config).then(() => {
      figure.dataset.drawn = "";
    });
  }
}

{
  const figures = document.querySelectorAll("figure.chart");
  if (figures.length) {
    const library = document.createElement("script");
    library.src = document.querySelector("meta[name=chart-library]").content;
    library.onload = () => drawCharts(figures);
    document.head.append(library);
  }
}
