// Usage: node compile-folder.js FOLDER. Compiles the folder once, and prints how many modules it gave.
import { compileMibFiles } from "@varbind/mib-compiler/node";

console.log(compileMibFiles([process.argv[2]]).modules.length);
