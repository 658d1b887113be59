// Which npm package this is. scripts/build-client.mjs replaces this file in the thin one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '#translator/model/locations';

export const isThin: boolean = false;

export const version = (): string => JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8')).version;
