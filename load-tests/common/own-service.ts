// The service under test, in processes of its own and with nothing stored.
import { scratchFolder } from '#tests/support/scratch-folder';
import { type ServerProcess, startServerProcess } from './server-process.ts';

export interface OwnService extends ServerProcess {
  /** One for each owner. */
  tokens: string[];
}

const EMBEDDED = new URL('../../services/api/node/main.ts', import.meta.url);
const CLOUD = new URL('../../edge/rehearsal/main.ts', import.meta.url);

/** With `translators` it is the cloud's shape. It takes this process's settings, but never a bucket or a queue. */
export async function startOwnService({
  owners,
  translators,
  settings: more,
}: {
  owners: number;
  translators?: number;
  settings?: Record<string, string>;
}): Promise<OwnService> {
  const tokens = Array.from({ length: owners }, () => crypto.randomUUID());
  const settings = Object.entries(process.env).filter(([name]) => !/^(AWS_|NE_S3_|NE_SQS_|NE_ADMINS$)/.test(name));
  const server = await startServerProcess(translators ? CLOUD : EMBEDDED, {
    ...Object.fromEntries(settings),
    ...more,
    HOST: '127.0.0.1',
    PORT: '0',
    NE_DATA_DIR: scratchFolder(),
    NE_TOKENS: tokens.map((token, index) => `owner-${index + 1}:${token}`).join(),
    NE_TRANSLATORS: translators?.toString(),
  });
  return { ...server, tokens };
}
