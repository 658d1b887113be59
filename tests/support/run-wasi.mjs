// Runs a Wasm program under Node's own WASI: run-wasi.mjs PREOPENS_AS_JSON PROGRAM ARGUMENT...
import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';

const [preopens, ...args] = process.argv.slice(2);
const wasi = new WASI({ version: 'preview1', args, env: process.env, preopens: JSON.parse(preopens) });
const module = new WebAssembly.Module(readFileSync(args[0]));
process.exitCode = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));
