/** Downloads the chart of the figure that holds `button`. The report embeds this function's text, so it uses nothing else. */
export function saveSvg(button: Element): void {
  const svg = button.closest("figure")?.querySelector("svg")?.cloneNode(true) as SVGSVGElement;
  for (const cursor of svg.querySelectorAll(".cursor")) cursor.remove();
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
  link.download = `${svg.dataset.name?.toLowerCase().replace(/[^\p{L}\d]+/gu, "-")}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
