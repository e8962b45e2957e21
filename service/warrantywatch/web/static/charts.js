// Draws each figure.chart from the JSON inside it. Pages without one never load the library.
"use strict";

// A trace's `meta` holds an address for each of its points: a list, or for a heat map a list of rows.
function addressOf({ data, pointNumber }) {
  return [pointNumber].flat().reduce((links, index) => links?.[index], data.meta);
}

function followClicks(plot, touch) {
  let touched; // With no pointer to hover, the first tap shows a point's figures and the second follows it.
  plot.on("plotly_click", ({ points }) => {
    const address = points.map(addressOf).find(Boolean);
    if (address && (!touch || address === touched)) location.assign(publicPath + address);
    touched = address;
  });
  plot.on("plotly_hover", ({ points }) => plot.classList.toggle("leads-on", points.some(addressOf)));
  plot.on("plotly_unhover", () => plot.classList.remove("leads-on"));
}

// The page writes a chart's title and key around it, so the picture is given its own.
async function savePicture(figure) {
  const escaped = (text) => text.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const plot = figure.querySelector(".plot");
  const title = figure.querySelector("h2").textContent.trim();
  const keys = [...figure.querySelectorAll(".key li")].map((item) => {
    const { className, style } = item.querySelector("i");
    const mark = { solid: "━", dashed: "╍", dotted: "┅", dot: "●", ring: "○", hatched: "▨" }[className] ?? "■";
    return `<span style="color:${style.color}">${mark}</span> ${escaped(item.textContent.trim())}`;
  });
  const lines = [];
  while (keys.length) lines.push(keys.splice(0, 5).join("    "));
  const subject = [document.querySelector("h1"), ...document.querySelectorAll(".chip")];
  const about = subject.map((each) => escaped(each.textContent.trim())).join(" · ");
  const heading = {
    text: escaped(title),
    subtitle: { text: [about, ...lines].join("<br>"), font: { size: 12 } },
    font: { size: 16, color: "#1b2430" },
    ...{ x: 0.015, xanchor: "left", y: 0.95, yanchor: "top", yref: "container" },
  };
  const margin = { ...plot.layout.margin, t: 84 + 16 * lines.length, r: 24, b: 24 };
  const picture = { data: plot.data, layout: { ...plot.layout, title: heading, margin } };
  const link = document.createElement("a");
  link.href = await Plotly.toImage(picture, { format: "png", width: 1100, height: 520, scale: 2 });
  link.download = `${title.replace(/[^\p{L}\p{N}]+/gu, "-").toLowerCase()}.png`;
  link.click();
}

function drawCharts(figures) {
  const touch = matchMedia("(pointer: coarse)").matches; // There, dragging must scroll the page.
  for (const figure of figures) {
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    layout.font.family = getComputedStyle(figure).fontFamily;
    layout.dragmode = touch ? false : "zoom";
    const config = { displayModeBar: false, responsive: true, showTips: false };
    Plotly.newPlot(figure.querySelector(".plot"), data, layout, config).then((plot) => {
      followClicks(plot, touch);
      figure.querySelector(".save").onclick = () => savePicture(figure);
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
