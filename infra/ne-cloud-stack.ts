import { CfnOutput, Duration, RemovalPolicy, Size, Stack, Validations } from 'aws-cdk-lib';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import { BlockPublicAccess, Bucket, BucketEncryption, type LifecycleRule } from 'aws-cdk-lib/aws-s3';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { PREFIXES } from '#shared/builds/store-layout';
import { MAX_DELIVERIES } from '#shared/queue/message';
import { parseSettings } from '#shared/settings';
import { CACHE_PREFIX } from '#translator/compiler/cache/shared-cache';
import { OFFERS_PREFIX } from '#translator/jobs/spread/board';
import { addAlarms, queueWatches } from './alarms.ts';
import { addEcsTranslators } from './ecs-translator.ts';
import { edgeIdentity } from './identities.ts';
import { addLambdaTranslator, LAMBDA_TIMEOUT } from './lambda-translator.ts';

export interface NeCloudOptions {
  alarmEmail?: string;
  translatorHost: keyof typeof HOSTS;
  memoryMiB: number;
  maxTranslators?: number;
  historyDays: number;
  cacheDays: number;
  translatorSettings: Record<string, string>;
}

/**
 * By default there are as many translators as a new account may run. Lambda may allow it 10 functions at once, of which
 * dead letters take 2 and the sweep 1. EC2 may allow it 5 cores.
 */
const HOSTS = {
  lambda: { add: addLambdaTranslator, maxTranslators: 7 },
  ecs: { add: addEcsTranslators, maxTranslators: 2 },
};

/** Six times the function's time-out, as AWS advises. A translator shortens it as soon as it has the message. */
const VISIBILITY = Duration.minutes(6 * LAMBDA_TIMEOUT.toMinutes());

/** Everything on the AWS side: the store, the queues, the translator, who may use them, and alarms. */
export class NeCloudStack extends Stack {
  constructor(scope: Construct, id: string, options: NeCloudOptions) {
    super(scope, id, { description: 'ne-cloud: store, queue and translator' });

    const bucket = new Bucket(this, 'Store', {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      // Neither identity may delete a version, so whatever a translator that was taken over writes can be undone.
      versioned: true,
      lifecycleRules: expiryRules(options),
    });
    Validations.of(bucket).acknowledge({
      id: 'AwsSolutions-S1',
      reason: 'Only the edge and the translator can reach the bucket, and both log what they do.',
    });

    const queueProps = {
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
      visibilityTimeout: VISIBILITY,
    };
    // A message keeps its age when it is dead-lettered, so that queue must hold it for longer.
    const deadLetters = new Queue(this, 'DeadLetters', { ...queueProps, retentionPeriod: Duration.days(14) });
    const jobs = new Queue(this, 'Jobs', {
      ...queueProps,
      retentionPeriod: Duration.days(7),
      deadLetterQueue: { queue: deadLetters, maxReceiveCount: MAX_DELIVERIES },
    });

    const { limits } = parseSettings(options.translatorSettings);
    const host = HOSTS[options.translatorHost];
    const watches = host.add(this, {
      bucket,
      jobs,
      deadLetters,
      logs: new LogGroup(this, 'TranslatorLogs', { retention: RetentionDays.ONE_MONTH }),
      memoryMiB: options.memoryMiB,
      maxTranslators: options.maxTranslators ?? host.maxTranslators,
      environment: {
        NE_MODULE_CACHE_BYTES: String(Size.gibibytes(2).toBytes()),
        ...options.translatorSettings,
        NE_S3_BUCKET: bucket.bucketName,
        NE_SQS_QUEUE_URL: jobs.queueUrl,
        NE_SQS_DEAD_LETTER_URL: deadLetters.queueUrl,
      },
    });

    const edge = edgeIdentity(this, { bucket, jobs });
    const alarms = addAlarms(this, [...queueWatches(jobs, deadLetters, limits), ...watches], options.alarmEmail);

    const outputs = {
      Region: this.region,
      Bucket: bucket.bucketName,
      QueueUrl: jobs.queueUrl,
      DeadLetterUrl: deadLetters.queueUrl,
      EdgeUser: edge.userName,
      AlarmTopic: alarms.topicArn,
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value });
  }
}

/** With versions, deleting or expiring an object only hides it. Where two rules cover a key, the earlier end holds. */
function expiryRules({ cacheDays, historyDays }: NeCloudOptions): LifecycleRule[] {
  const noHistory = { noncurrentVersionExpiration: Duration.days(1) };
  return [
    { id: 'history', noncurrentVersionExpiration: Duration.days(historyDays), expiredObjectDeleteMarker: true },
    { id: 'module-cache', prefix: CACHE_PREFIX, expiration: Duration.days(cacheDays), ...noHistory },
    { id: 'offers', prefix: OFFERS_PREFIX, expiration: Duration.days(1), ...noHistory },
    { id: 'tickets', prefix: PREFIXES.pending, ...noHistory },
    { id: 'status', prefix: PREFIXES.status, ...noHistory },
  ];
}
