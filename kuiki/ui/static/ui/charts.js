// Draws every {% chart %}. plotly.js is several megabytes, so it is fetched only by a page that has one.
"use strict";

(() => {
  const settings = document.currentScript.dataset;
  let loading;

  function loadPlotly(mapStyleId) {
    loading ??= new Promise((resolve, reject) => {
      // With this id taken, plotly.js leaves out the inline stylesheet of its tile maps.
      const placeholder = Object.assign(document.createElement("meta"), { id: mapStyleId });
      const script = Object.assign(document.createElement("script"), { src: settings.plotly, onload: resolve, onerror: reject });
      document.head.append(placeholder, script);
    });
    return loading;
  }

  async function draw(element) {
    const figure = JSON.parse(document.getElementById(element.dataset.figure).textContent);
    element.style.minHeight = `${figure.layout.height}px`;
    await loadPlotly(element.dataset.mapStyle);
    if (!element.isConnected) return;
    const plot = element.appendChild(document.createElement("div"));
    const save = {
      name: "save",
      title: settings.save,
      icon: Plotly.Icons.camera,
      click: () => Plotly.downloadImage(plot, { format: "png", scale: 2, filename: element.ariaLabel }),
    };
    const config = { displaylogo: false, showSendToCloud: false, showTips: false, modeBarButtons: [[save]] };
    await Plotly.newPlot(plot, figure.data, figure.layout, config);
    plot.on("plotly_click", ({ points: [point] }) => {
      const url = figure.data[point.curveNumber].urls?.[point.pointNumber];
      if (url?.startsWith("/")) location.assign(url);
    });
    // Also covers a chart that was drawn inside a closed <details>.
    new ResizeObserver(() => {
      if (plot.offsetWidth) Plotly.Plots.resize(plot);
    }).observe(element);
    element.dataset.state = "drawn";
  }

  function drawNew() {
    for (const element of document.querySelectorAll(".chart[data-figure]:not([data-state])")) {
      element.dataset.state = "drawing";
      draw(element);
    }
  }

  // A chart is drawn at the screen's width and cannot be redrawn in time for the paper's, so it is scaled to fit.
  const layers = () => document.querySelectorAll(".chart .main-svg");
  addEventListener("beforeprint", () => {
    for (const svg of layers()) svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  });
  addEventListener("afterprint", () => {
    for (const svg of layers()) svg.removeAttribute("viewBox");
  });

  document.addEventListener("htmx:load", drawNew);
  document.addEventListener("htmx:beforeCleanupElement", (event) => {
    if (event.target.matches?.(".js-plotly-plot")) Plotly.purge(event.target);
  });
  drawNew();
})();
