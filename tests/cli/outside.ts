// The machine's own Node and npm, as someone outside this checkout has them.
import { delimiter } from 'node:path';

/** `npm test` puts this project's Node 24 first, and describes this project in variables. */
export const PATH: string = (process.env.PATH ?? '')
  .split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const OF_THIS_RUN = /^(npm_(command|execpath|node_execpath|lifecycle_|package_|config_local_prefix)|NODE$|GIT_)/;

export const env: Record<string, string> = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name))),
  PATH,
  // As a variable, it reaches the npm that the `node` package runs too.
  npm_config_prefer_offline: 'true',
};
