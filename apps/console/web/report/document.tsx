import { createHash } from "node:crypto";
import type { ComponentChildren, JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import { saveSvg } from "../charts/save-svg.js";
import { Simulated } from "../notice.js";
import styles from "../styles/report.css?inline";

export const CHART_WIDTH = { whole: 860, half: 424 };

const SCRIPT = `for (const button of document.querySelectorAll(".tools button")) button.onclick = () => (${saveSvg})(button);`;
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`;

export const Heading = ({
  title,
  simulated,
  children,
}: {
  title: string;
  simulated: boolean;
  children: ComponentChildren;
}) => (
  <header class="heading">
    <div>
      <p class="brand">noisewave report</p>
      <h1>
        {title} {simulated && <Simulated />}
      </h1>
      {children}
    </div>
  </header>
);

/** All text goes through the renderer, which escapes it. The style sheet holds only `name`, cut down to plain signs. */
export function documentOf(
  { title, name, simulated }: { title: string; name: string; simulated: boolean },
  body: JSX.Element,
): string {
  const footer = `${name.replace(/[^\w .-]/g, "")}${simulated ? " (simulated)" : ""}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${renderToString(<title>{`${title}: ${footer}`}</title>)}
<style>${styles}@page{@bottom-left{content:"${footer}";font:8pt sans-serif;color:#55636f}}</style>
</head>
<body>
${renderToString(body)}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
