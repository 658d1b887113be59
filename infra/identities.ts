import { Validations } from 'aws-cdk-lib';
import { type IIdentity, PolicyStatement, Role, ServicePrincipal, User } from 'aws-cdk-lib/aws-iam';
import type { ILogGroup } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { PREFIXES, TRANSLATOR_STATUS_KEY, WRITE_PROBE_KEY } from '#shared/builds/store-layout';
import { CACHE_PREFIX } from '#translator/compiler/cache/shared-cache';
import { OFFERS_PREFIX } from '#translator/jobs/spread/board';

interface Resources {
  bucket: IBucket;
  jobs: IQueue;
}

const { sources, blobs, builds, pending, packages, dependents, readmes, search } = PREFIXES;
const under = (...prefixes: string[]): string[] => prefixes.map((prefix) => `${prefix}*`);

/** A user, because a Worker cannot assume a role. It cannot write a program, or touch the module cache. */
export function edgeIdentity(scope: Construct, resources: Resources): User {
  const user = new User(scope, 'Edge');
  grantService(user, resources, {
    read: under(...Object.values(PREFIXES)),
    write: [...under(sources, builds, pending, packages, readmes, search), WRITE_PROBE_KEY],
    delete: under(pending),
  });
  return user;
}

/** It cannot change an upload. Its host adds the right to receive from the two queues. */
export function translatorIdentity(
  scope: Construct,
  host: 'lambda' | 'ecs-tasks',
  resources: Resources & { logs: ILogGroup },
): Role {
  const role = new Role(scope, 'TranslatorRole', { assumedBy: new ServicePrincipal(`${host}.amazonaws.com`) });
  grantService(role, resources, {
    read: under(...Object.values(PREFIXES), CACHE_PREFIX),
    write: [
      ...under(blobs, builds, pending, packages, dependents, readmes, search, CACHE_PREFIX),
      TRANSLATOR_STATUS_KEY,
    ],
    delete: under(pending, OFFERS_PREFIX),
  });
  resources.logs.grantWrite(role);
  return role;
}

/** Neither side may delete anything but a ticket or an offer. The rest is for the garbage collector, which an operator runs. */
function grantService(
  identity: IIdentity,
  { bucket, jobs }: Resources,
  keys: { read: string[]; write: string[]; delete: string[] },
): void {
  const allow = (actions: string[], resources: string[]): unknown =>
    identity.addToPrincipalPolicy(new PolicyStatement({ actions, resources }));
  const objects = (patterns: string[]): string[] => patterns.map((pattern) => bucket.arnForObjects(pattern));

  // With no condition on the prefix: without this right, S3 answers 403 for a missing key.
  allow(['s3:ListBucket'], [bucket.bucketArn]);
  allow(['s3:GetObject'], objects(keys.read));
  allow(['s3:PutObject'], objects(keys.write));
  allow(['s3:DeleteObject'], objects(keys.delete));
  allow(['sqs:SendMessage', 'sqs:GetQueueAttributes'], [jobs.queueArn]);
  Validations.of(identity).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: 'Objects are named by digest, so a right must cover a prefix. No action has a wildcard.',
  });
}
