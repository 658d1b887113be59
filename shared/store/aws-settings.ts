import { z } from 'zod';
import { NeError } from '../errors/ne-error.ts';
import { parseEnvironment } from '../parse-environment.ts';
import type { Environment } from '../settings.ts';
import { connectionSettings, keyPair, regionSetting, urlSetting } from './aws-client.ts';
import { S3Store } from './s3-store.ts';
import type { Store } from './store.ts';

const storeSettings = connectionSettings.extend({
  NE_S3_BUCKET: z.string().regex(/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/, 'must be a bucket’s name, not its URL or ARN'),
  NE_S3_ENDPOINT: urlSetting.optional(),
  NE_S3_REGION: regionSetting.optional(),
  NE_S3_ACCESS_KEY_ID: z.string().optional(),
  NE_S3_SECRET_ACCESS_KEY: z.string().optional(),
});

/** The S3 store that the settings name. It makes no request. */
export function openAwsStore(env: Environment): Store {
  const settings = parseEnvironment(storeSettings, env);
  const region = settings.NE_S3_REGION ?? settings.AWS_REGION;
  if (!region) throw new NeError('invalid_setting', 'Set AWS_REGION, or NE_S3_REGION, to the bucket’s region.');
  return new S3Store(settings.NE_S3_BUCKET, {
    region,
    endpoint: settings.NE_S3_ENDPOINT,
    credentials:
      keyPair('NE_S3', settings.NE_S3_ACCESS_KEY_ID, settings.NE_S3_SECRET_ACCESS_KEY) ??
      keyPair('AWS', settings.AWS_ACCESS_KEY_ID, settings.AWS_SECRET_ACCESS_KEY, settings.AWS_SESSION_TOKEN),
    timeoutMs: settings.NE_AWS_TIMEOUT_MS,
  });
}
