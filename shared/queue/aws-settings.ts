import { z } from 'zod';
import { NeError } from '../errors/ne-error.ts';
import { parseEnvironment } from '../parse-environment.ts';
import type { Environment } from '../settings.ts';
import { connectionSettings, keyPair, urlSetting } from '../store/aws-client.ts';
import { SqsQueue } from './sqs-queue.ts';

const queueUrl = z
  .string()
  .regex(/^https?:\/\/[^/\s]+\/(\S+\/)?[\w-]+$/, 'must be the URL of a standard queue, not its name or ARN')
  .refine((url) => URL.canParse(url) || !url.startsWith('http'), 'must be a valid URL');

const queueSettings = connectionSettings.extend({
  NE_SQS_QUEUE_URL: queueUrl,
  NE_SQS_DEAD_LETTER_URL: queueUrl.optional(),
  NE_SQS_ENDPOINT: urlSetting.optional(),
});

/** The SQS queue that the settings name. It makes no request. */
export function openAwsQueue(env: Environment): SqsQueue {
  const settings = parseEnvironment(queueSettings, env);
  const { NE_SQS_QUEUE_URL: url, NE_SQS_DEAD_LETTER_URL: deadLetterUrl } = settings;
  if (url === deadLetterUrl) {
    throw new NeError('invalid_setting', 'NE_SQS_DEAD_LETTER_URL must be another queue than NE_SQS_QUEUE_URL.');
  }
  if (!settings.AWS_REGION) throw new NeError('invalid_setting', 'Set AWS_REGION to the queue’s region.');
  return new SqsQueue(
    { url, deadLetterUrl },
    {
      region: settings.AWS_REGION,
      endpoint: settings.NE_SQS_ENDPOINT ?? new URL(url).origin,
      credentials: keyPair(
        'AWS',
        settings.AWS_ACCESS_KEY_ID,
        settings.AWS_SECRET_ACCESS_KEY,
        settings.AWS_SESSION_TOKEN,
      ),
      timeoutMs: settings.NE_AWS_TIMEOUT_MS,
    },
  );
}
