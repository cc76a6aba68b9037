import { readFile } from "node:fs/promises";
import { Hono } from "hono";

/** Vite builds them from web. The path holds from src and from dist. */
const built = (name: string) => readFile(new URL(`../dist/page/${name}`, import.meta.url), "utf8");

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="6" fill="#14202b"/><path d="M4 17h4l3-9 4 16 4-13 3 8 2-3h4" fill="none" stroke="#5cc8ff" stroke-width="3" stroke-linejoin="round"/></svg>',
);

const shell = (token: string) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>noisewave</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<link rel="stylesheet" href="/page.css?token=${token}">
<script type="module" src="/page.js?token=${token}"></script>
</head>
<body><noscript>The console needs JavaScript.</noscript></body>
</html>`;

/** The page's three files. No request names a path on the disk. */
export async function pageFiles(token: string): Promise<Hono> {
  const [script, styles] = await Promise.all([built("page.js"), built("page.css")]);
  return new Hono()
    .get("/", (c) => c.html(shell(token)))
    .get("/page.js", (c) => c.body(script, 200, { "Content-Type": "text/javascript; charset=utf-8" }))
    .get("/page.css", (c) => c.body(styles, 200, { "Content-Type": "text/css; charset=utf-8" }));
}
