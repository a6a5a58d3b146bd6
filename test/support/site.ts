/** A site's links, and a plain file server with a browser before it. */
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, extname, join } from "node:path";
import { chromium } from "playwright-core";
import { which } from "zx";

/** Each link whose file or anchor is not there. */
export function deadLinks(folder) {
  const files = new Set(readdirSync(folder, { recursive: true }));
  const pages = [...files].filter((file) => file.endsWith(".html") && !file.startsWith("files/"));
  const attributes = (file, pattern) =>
    new Set(Array.from(readFileSync(join(folder, file), "utf8").matchAll(pattern), ([, value]) => Buffer.from(value).toString()));
  const anchors = new Map(pages.map((file) => [file, attributes(file, / id="([^"]*)"/g)]));
  return pages.flatMap((file) =>
    [...attributes(file, / (?:href|src)="(?!data:)([^"]*)"/g)].flatMap((link) => {
      const [path, anchor] = link.split("#");
      const target = path === "" ? file : join(dirname(file), decodeURIComponent(path));
      return link !== "" && files.has(target) && (anchor === undefined || anchors.get(target).has(anchor))
        ? []
        : `${file}: ${link}`;
    }),
  );
}

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

export async function browsing(folder) {
  const traffic = { bytes: 0, faults: [] };
  const server = createServer((request, response) => {
    try {
      const body = readFileSync(join(folder, decodeURIComponent(new URL(request.url, "http://localhost").pathname)));
      traffic.bytes += body.length;
      response.writeHead(200, { "content-type": TYPES[extname(request.url)] ?? "text/plain" }).end(body);
    } catch {
      traffic.faults.push(request.url);
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const root = `http://127.0.0.1:${server.address().port}/`;
  const browser = await chromium.launch({ executablePath: which.sync("chromium") });
  const page = await browser.newPage();
  page.on("request", (request) => request.url().startsWith(root) || traffic.faults.push(request.url()));
  page.on("pageerror", (error) => traffic.faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && traffic.faults.push(message.text()));
  return { page, root, traffic, close: () => browser.close().then(() => server.close()) };
}
