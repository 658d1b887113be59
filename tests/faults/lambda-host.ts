import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';

/** Lambda's side of things on loopback: the Runtime API, and an event source that reads from the local SQS. */
export async function startLambdaHost(env) {
  const events = new EventEmitter();
  const waiting = [];
  const server = createServer(async (request, response) => {
    const path = request.url.replace('/2018-06-01/runtime/', '');
    if (request.method === 'POST') {
      events.emit('report', { path, body: await json(request) });
      return response.writeHead(202).end();
    }
    if (path !== 'invocation/next') return response.writeHead(404).end();
    waiting.push(response);
    events.emit('next');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const sqs = new SQSClient({
    region: env.AWS_REGION,
    endpoint: new URL(env.NE_SQS_QUEUE_URL).origin,
    credentials: { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY },
  });

  const host = {
    address: `127.0.0.1:${server.address().port}`,
    nextReport: async () => (await once(events, 'report'))[0],

    /** Resolves to `{ response }` or `{ error }`. */
    async invoke(event) {
      if (waiting.length === 0) await once(events, 'next');
      const id = crypto.randomUUID();
      const report = host.nextReport();
      waiting.shift().writeHead(200, { 'lambda-runtime-aws-request-id': id }).end(JSON.stringify(event));
      const { path, body } = await report;
      return { [path.replace(`invocation/${id}/`, '')]: body };
    },

    /** Invokes with one batch, which may be empty, and deletes what did not fail. Resolves to the bodies that did. */
    async deliver(QueueUrl) {
      const receive = { QueueUrl, MaxNumberOfMessages: 10, VisibilityTimeout: 5400, WaitTimeSeconds: 1 };
      const { Messages = [] } = await sqs.send(
        new ReceiveMessageCommand({ ...receive, MessageSystemAttributeNames: ['All'] }),
      );
      const { response } = await host.invoke({
        Records: Messages.map(({ MessageId, ReceiptHandle, Body, Attributes }) => ({
          messageId: MessageId,
          receiptHandle: ReceiptHandle,
          body: Body,
          attributes: Attributes,
          eventSource: 'aws:sqs',
          eventSourceARN: `arn:aws:sqs:${env.AWS_REGION}:000000000000:${QueueUrl.split('/').at(-1)}`,
        })),
      });
      const failed = [];
      for (const { MessageId, ReceiptHandle, Body } of Messages) {
        if (response.batchItemFailures.some(({ itemIdentifier }) => itemIdentifier === MessageId)) failed.push(Body);
        else await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
      }
      return failed;
    },

    close() {
      sqs.destroy();
      server.close().closeAllConnections();
    },
  };
  return host;
}
