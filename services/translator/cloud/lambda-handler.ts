import { z } from 'zod';
import { handleDelivery } from '../jobs/handle-delivery.ts';
import { FleetMember, LAMBDA_HELP_SECONDS } from '../jobs/spread/fleet-member.ts';
import { announce, sweep } from '../jobs/sweep.ts';
import type { LambdaHandler } from './lambda-runtime.ts';
import type { CloudTranslator } from './open-translator.ts';

const recordSchema = z.object({
  messageId: z.string(),
  receiptHandle: z.string(),
  body: z.string(),
  attributes: z.object({ ApproximateReceiveCount: z.string() }),
  eventSourceARN: z.string(),
});
type SqsRecord = z.infer<typeof recordSchema>;

const eventSchema = z.union([
  z.object({ Records: z.array(recordSchema) }),
  z.object({ 'detail-type': z.literal('Scheduled Event') }),
]);

/**
 * Handles a batch from the queue or its dead-letter queue, and names the messages that are to come again. A scheduled
 * event does the housekeeping for which a polling translator has a timer.
 */
export function lambdaHandler(opened: CloudTranslator): LambdaHandler {
  const translator = { ...opened, fleet: new FleetMember(opened.cache, opened.settings, LAMBDA_HELP_SECONDS) };
  return async (input) => {
    const event = eventSchema.safeParse(input).data;
    if (!event) throw new TypeError('The event is neither a batch of SQS messages nor a scheduled event.');
    if (!('Records' in event)) return void (await Promise.all([announce(translator), sweep(translator)]));

    const done = await Promise.all(event.Records.map((record) => handleRecord(translator, record)));
    // Lambda freezes the process once it has the reply.
    await translator.cache.flush();
    const failures = event.Records.filter((_, index) => !done[index]);
    return { batchItemFailures: failures.map(({ messageId }) => ({ itemIdentifier: messageId })) };
  };
}

async function handleRecord(translator: CloudTranslator, record: SqsRecord): Promise<boolean> {
  const { queue, settings, log } = translator;
  const { messageId, eventSourceARN, body: Body, receiptHandle: ReceiptHandle, attributes: Attributes } = record;
  const queueName = eventSourceARN.split(':').at(-1);
  const url = [queue.urls.url, queue.urls.deadLetterUrl].find((url) => url?.endsWith(`/${queueName}`));
  const delivery = url && queue.toDelivery(url, { Body, ReceiptHandle, Attributes });
  if (!delivery) {
    log.error({ messageId, queueName }, url ? 'cannot read a message' : 'no setting names this queue');
    return false;
  }

  // The queue hides a message for an hour and a half. Cut to a lease, it comes back soon if this process dies.
  await delivery
    .postpone(settings.leaseSeconds)
    .catch((err: unknown) => log.warn({ ...delivery.job, err }, 'could not shorten the visibility'));
  // Lambda deletes each message that is not reported as a failure.
  return (await handleDelivery(translator, { ...delivery, acknowledge: async () => undefined })) === 'done';
}
