// Sets README.md and docs/ as the site dist/site/manual. The README's links under "Manual" are its menu.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const SITE = "dist/site/manual";
const PLAIN = ["LICENSE", "CITATION.cff"];
const FONTS = [
  "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2",
  "@fontsource-variable/source-sans-3/files/source-sans-3-greek-wght-normal.woff2",
  "@fontsource/stix-two-text/files/stix-two-text-latin-400-normal.woff2",
  "@fontsource/stix-two-text/files/stix-two-text-greek-400-normal.woff2",
];

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Where a link of the repository points on the site. */
function onSite(href) {
  if (PLAIN.includes(href)) return `${href}.txt`;
  return href
    .replace(/^docs\//, "")
    .replace(/^\.\.\/README\.md/, "index.md")
    .replace(/^([\w-]+)\.md/, "$1.html");
}

/** Sets S_T, S^* and S^(1/m) as notation, but for in code and in tags. */
const withNotation = (html) =>
  html.replace(
    /<code[^]*?<\/code>|<[^>]*>|(?<=(?<![A-Za-z])\p{L}|\|)_(\([^)]*\)|[\p{L}\d]+|\*)|\^(\([^)]*\)|[\p{L}\d¼]+|\*)/gu,
    (whole, low, high) => {
      const tag = low ? "sub" : "sup";
      return (low ?? high) ? `<${tag}>${(low ?? high).replace(/^\((.*)\)$/, "$1")}</${tag}>` : whole;
    },
  );

const markdown = new Marked(gfmHeadingId(), {
  walkTokens(token) {
    if (token.type === "link" || token.type === "image") token.href = onSite(token.href);
  },
  renderer: {
    code: ({ text, codeBlockStyle }) =>
      codeBlockStyle === "indented" && `<pre class="formula">${escaped(text)}</pre>\n`,
  },
});

function bodyOf(source) {
  return withNotation(markdown.parse(source))
    .replaceAll("<pre", '<pre tabindex="0"')
    .replace(/<table>[^]*?<\/table>/g, '<div class="wide" tabindex="0">$&</div>')
    .replace(
      /<p>(<capillary-lab example="([\w-]+)".*<\/capillary-lab>)<\/p>/g,
      '<figure>$1<figcaption><a href="../index.html?example=$2">Open $2 in the lab</a></figcaption></figure>',
    );
}

function menuOf(readme, current) {
  const [, manual] = readme.split("\n## Manual\n");
  const groups = [...manual.matchAll(/^- \*\*(.+?)\*\*(.*)$/gm)].map(([, title, line]) => {
    const links = [...line.matchAll(/\[(.+?)\]\((.+?)\)/g)].map(([, text, href]) => {
      const mark = onSite(href) === current ? ' aria-current="page"' : "";
      return `<a href="${onSite(href)}"${mark}>${text}</a>`;
    });
    return `<p>${title.replace(/\.$/, "")}</p>${links.join("")}`;
  });
  return `<a class="home" href="index.html">Capillary Lab</a><a href="../index.html">Open the lab →</a>${groups.join("")}`;
}

function pageOf(source, menu) {
  const [, title] = /^# (.*)/.exec(source);
  const [icon] = /<link\s+rel="icon"[^]*?\/>/.exec(readFileSync("index.html", "utf8"));
  const body = bodyOf(source);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)} · Manual</title>
${icon}
<link rel="stylesheet" href="manual.css">
${body.includes("<capillary-lab") ? '<script defer src="../capillary-lab.js"></script>' : ""}
<main>${body}</main>
<nav aria-label="Manual">${menu}</nav>
</html>
`;
}

const MEDIA = { png: "image/png", svg: "image/svg+xml" };

/** Shows the page that `?manual=` names in the lab's place. The lab's script comes after it, and makes its charts live. */
const OPEN_PAGE = `{
  const page = document.getElementById("manual-" + new URLSearchParams(location.search).get("manual"));
  if (page) {
    document.title = page.title;
    document.head.querySelector("style").replaceWith(document.getElementById("manual-style").content);
    document.querySelector("capillary-lab").replaceWith(page.content);
  }
}`;

/** The manual that `writeManual` has set, as templates for the single file, with every picture and download inside. */
export function portableManual() {
  const within = (name) => {
    const type = MEDIA[name.split(".").at(-1)] ?? "text/plain;charset=utf-8";
    return `data:${type};base64,${readFileSync(`${SITE}/${name}`).toString("base64")}`;
  };
  const link = (_, attribute, target) => {
    const [, page, anchor] = /^([\w-]+)\.html(.*)/.exec(target) ?? [];
    if (page) return ` href="?manual=${page}${anchor}"`;
    if (target.startsWith("../index.html")) return ` href="${target.slice("../index.html".length) || "?"}"`;
    return ` ${attribute}="${within(target)}"${attribute === "href" ? ` download="${target.split("/").at(-1)}"` : ""}`;
  };
  const pages = readdirSync(SITE)
    .filter((name) => name.endsWith(".html"))
    .map((name) => {
      const [, title, body] = /<title>(.*)<\/title>[^]*?(<main>[^]*<\/nav>)/.exec(
        readFileSync(`${SITE}/${name}`, "utf8"),
      );
      const linked = body.replace(/(?<=<(?:a|img)\b[^>]*) (href|src)="(?!#|https?:)([^"]*)"/g, link);
      return `<template id="manual-${name.slice(0, -5)}" title="${title}">${linked}</template>`;
    });
  // The lab's script brings the same fonts.
  const style = readFileSync("docs/manual.css", "utf8")
    .replace(/@font-face\s*{[^}]*}/g, "")
    .replaceAll("Manual Sans", "Source Sans 3")
    .replaceAll("Manual Serif", "STIX Two Text");
  return `${pages.join("\n")}\n<template id="manual-style"><style>${style}</style></template>\n<script>${OPEN_PAGE}</script>`;
}

export function writeManual() {
  cpSync("docs", SITE, { recursive: true, filter: (path) => !path.endsWith(".md") });
  for (const name of PLAIN) cpSync(name, `${SITE}/${onSite(name)}`);
  for (const font of FONTS) cpSync(`node_modules/${font}`, `${SITE}/${font.split("/").at(-1)}`);
  const readme = readFileSync("README.md", "utf8");
  const write = (name, source) => writeFileSync(`${SITE}/${name}`, pageOf(source, menuOf(readme, name)));
  write("index.html", readme);
  for (const name of readdirSync("docs").filter((name) => name.endsWith(".md")))
    write(onSite(name), readFileSync(`docs/${name}`, "utf8"));
}
