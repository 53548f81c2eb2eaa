// Bundles the page's editor from the versions in package.json, with the licence of each package in it.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const here = import.meta.dirname;
const vendor = join(here, "../crates/server/page/vendor");
const read = (...parts) => readFileSync(join(...parts), "utf8");

const { metafile } = await build({
  stdin: { contents: read(vendor, "codemirror.d.ts"), loader: "ts", resolveDir: here },
  absWorkingDir: here,
  outfile: join(vendor, "codemirror.js"),
  banner: { js: "// CodeMirror 6, bundled by `just editor`. The licences are in LICENSES.txt beside this file." },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
});

const paths = Object.keys(metafile.inputs);
const packages = new Set(paths.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const licences = [...packages].sort().map((folder) => {
  const { name, version } = JSON.parse(read(here, folder, "package.json"));
  return `== ${name} ${version} ==\n\n${read(here, folder, "LICENSE").trim()}\n`;
});
writeFileSync(join(vendor, "LICENSES.txt"), licences.join("\n"));
