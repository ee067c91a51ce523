// Prints what each entry exports to `import` and to `require`.
import { createRequire } from "node:module";

const specifiers = process.argv.slice(2);
const imported = await Promise.all(specifiers.map((specifier) => import(specifier)));
const required = specifiers.map(createRequire(import.meta.url));
console.log(JSON.stringify([imported, required].map((entries) => entries.map((entry) => Object.keys(entry).sort()))));
