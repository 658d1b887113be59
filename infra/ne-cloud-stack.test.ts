import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { afterAll, expect, it, vi } from 'vitest';
import { DEFAULT_LIMITS } from '#shared/limits';
import { addCheckedStack } from './checked-stack.ts';

const root = mkdtempSync(join(tmpdir(), 'ne-infra-'));
afterAll(() => rmSync(root, { recursive: true }));
const newApp = (context = {}) => new App({ context, outdir: mkdtempSync(join(root, 'out-')) });

const app = newApp({ alarmEmail: 'alarms@example.com', translatorSettings: 'NE_LOG_LEVEL=warn,NE_MAX_ENTRIES=9' });
const template = Template.fromStack(addCheckedStack(app));
const resources = (type, from = template) => Object.entries(from.findResources(type));
const idOf = (type, name) => resources(type).find(([id]) => id.startsWith(name))[0];
const arnOf = (queue) => ({ 'Fn::GetAtt': [idOf('AWS::SQS::Queue', queue), 'Arn'] });

/** For each action, the key patterns or resources that it is allowed on. */
function rightsOf(identity, from = template) {
  const [, policy] = resources('AWS::IAM::Policy', from).find(([id]) => id.startsWith(identity));
  const name = (resource) => resource['Fn::Join']?.[1][1] ?? resource['Fn::GetAtt'][0].slice(0, -8);
  const rights = {};
  for (const { Action, Resource } of policy.Properties.PolicyDocument.Statement) {
    for (const action of [Action].flat()) {
      rights[action] = [...new Set([...(rights[action] ?? []), ...[Resource].flat().map(name)])].sort();
    }
  }
  return rights;
}

it('keeps a private, encrypted, versioned bucket, in which only the module cache and old versions expire', () => {
  const historyOf = (NoncurrentDays) => ({ NoncurrentVersionExpiration: { NoncurrentDays }, Status: 'Enabled' });
  template.hasResource('AWS::S3::Bucket', {
    DeletionPolicy: 'Retain',
    Properties: {
      BucketEncryption: {
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: 'AES256' } }],
      },
      PublicAccessBlockConfiguration: {
        BlockPublicAcls: true,
        BlockPublicPolicy: true,
        IgnorePublicAcls: true,
        RestrictPublicBuckets: true,
      },
      VersioningConfiguration: { Status: 'Enabled' },
      LifecycleConfiguration: {
        Rules: [
          { ...historyOf(30), ExpiredObjectDeleteMarker: true, ExpirationInDays: Match.absent() },
          { ...historyOf(1), Prefix: 'cache/', ExpirationInDays: 30 },
          { ...historyOf(1), Prefix: 'cache/offers/', ExpirationInDays: 1 },
          { ...historyOf(1), Prefix: 'pending/', ExpirationInDays: Match.absent() },
          { ...historyOf(1), Prefix: 'status/', ExpirationInDays: Match.absent() },
        ],
      },
    },
  });
});

it('feeds the queue, its dead letters and a schedule to a translator that outlasts a build', () => {
  const [[, { Properties: translator }]] = resources('AWS::Lambda::Function');
  expect(translator.Timeout).toBeGreaterThan(DEFAULT_LIMITS.buildSeconds);
  expect(translator.Environment.Variables).toMatchObject({
    NE_SQS_QUEUE_URL: { Ref: idOf('AWS::SQS::Queue', 'Jobs') },
    NE_SQS_DEAD_LETTER_URL: { Ref: idOf('AWS::SQS::Queue', 'DeadLetters') },
    NE_LOG_LEVEL: 'warn',
    NE_MAX_ENTRIES: '9',
  });
  template.allResourcesProperties('AWS::SQS::Queue', {
    VisibilityTimeout: 6 * translator.Timeout,
    SqsManagedSseEnabled: true,
  });
  template.hasResourceProperties('AWS::SQS::Queue', {
    RedrivePolicy: { deadLetterTargetArn: arnOf('DeadLetters'), maxReceiveCount: 5 },
  });
  for (const queue of ['Jobs', 'DeadLetters']) {
    template.hasResourceProperties('AWS::Lambda::EventSourceMapping', {
      EventSourceArn: arnOf(queue),
      FunctionResponseTypes: ['ReportBatchItemFailures'],
    });
  }
  template.hasResourceProperties('AWS::Events::Rule', { ScheduleExpression: 'rate(2 minutes)' });
});

it('fits a new account’s Lambda, and its workers fit the function', () => {
  const sources = resources('AWS::Lambda::EventSourceMapping');
  expect(sources.map(([, { Properties }]) => Properties.ScalingConfig.MaximumConcurrency).sort()).toEqual([2, 7]);
  template.hasResourceProperties('AWS::Lambda::Function', {
    MemorySize: 3008,
    Environment: { Variables: { NE_WORKERS: '2', NE_MAX_WORKER_MEMORY_BYTES: String(1120 * 2 ** 20) } },
  });
});

it('takes fewer workers if each is given more memory, and warns of settings that Lambda cannot keep', () => {
  const translatorSettings = `NE_MAX_WORKER_MEMORY_BYTES=${2 ** 32},NE_MAX_BUILD_SECONDS=900,NE_REQUIRE_WORKER_SANDBOX=1`;
  const stack = addCheckedStack(newApp({ translatorSettings }));
  const changed = Template.fromStack(stack);
  changed.hasResourceProperties('AWS::Lambda::Function', { Environment: { Variables: { NE_WORKERS: '1' } } });
  changed.hasResourceProperties('AWS::CloudWatch::Alarm', { Threshold: 1800 });
  for (const words of ['do not fit', 'Lower NE_MAX_BUILD_SECONDS', 'no Landlock']) {
    Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp(words));
  }
});

it('can run confined translators on ECS instead, scaled by the queue, and keeps the store and queues', () => {
  const ecs = Template.fromStack(addCheckedStack(newApp({ translatorHost: 'ecs' })));
  ecs.resourceCountIs('AWS::Lambda::Function', 0);
  for (const type of ['AWS::S3::Bucket', 'AWS::SQS::Queue']) {
    expect(ecs.findResources(type)).toEqual(template.findResources(type));
  }
  const [task] = Object.values(ecs.findResources('AWS::ECS::TaskDefinition'));
  const [{ Environment, Memory, ReadonlyRootFilesystem }] = task.Properties.ContainerDefinitions;
  const settings = Object.fromEntries(Environment.map(({ Name, Value }) => [Name, Value]));
  expect(settings).toMatchObject({ NE_REQUIRE_WORKER_SANDBOX: 'true', AWS_REGION: { Ref: 'AWS::Region' } });
  expect(settings.NE_WORKERS * settings.NE_MAX_WORKER_MEMORY_BYTES).toBeLessThan(Memory * 2 ** 20);
  expect(ReadonlyRootFilesystem).toBe(true);
  expect(rightsOf('TranslatorRole', ecs)).toEqual(rightsOf('TranslatorRole'));
  expect(JSON.stringify(ecs.toJSON().Parameters)).toContain('amazon-linux-2023');
  ecs.allResourcesProperties('AWS::EC2::SecurityGroup', { SecurityGroupIngress: Match.absent() });
  ecs.hasResourceProperties('AWS::ApplicationAutoScaling::ScalableTarget', { MinCapacity: 1, MaxCapacity: 2 });
  const scaling = Object.values(ecs.findResources('AWS::CloudWatch::Alarm', { Properties: { EvaluationPeriods: 3 } }));
  expect(scaling.map(({ Properties }) => Properties.Threshold).sort()).toEqual([-1, 1]);
  expect(JSON.stringify(scaling)).toContain('ApproximateNumberOfMessagesVisible');
});

it('lets the edge take uploads, but not write a program or receive a job', () => {
  expect(rightsOf('Edge')).toEqual({
    's3:ListBucket': ['Store'],
    's3:GetObject': [
      '/blobs/*',
      '/builds/*',
      '/dependents/*',
      '/packages/*',
      '/pending/*',
      '/readmes/*',
      '/search/*',
      '/sources/*',
      '/status/*',
    ],
    's3:PutObject': [
      '/builds/*',
      '/packages/*',
      '/pending/*',
      '/readmes/*',
      '/search/*',
      '/sources/*',
      '/status/probe',
    ],
    's3:DeleteObject': ['/pending/*'],
    'sqs:SendMessage': ['Jobs'],
    'sqs:GetQueueAttributes': ['Jobs'],
  });
  template.resourceCountIs('AWS::IAM::AccessKey', 0);
});

it('lets the translator write programs, but not change an upload', () => {
  expect(rightsOf('TranslatorRole')).toMatchObject({
    's3:PutObject': [
      '/blobs/*',
      '/builds/*',
      '/cache/*',
      '/dependents/*',
      '/packages/*',
      '/pending/*',
      '/readmes/*',
      '/search/*',
      '/status/translator',
    ],
    's3:DeleteObject': ['/cache/offers/*', '/pending/*'],
    'sqs:ChangeMessageVisibility': ['DeadLetters', 'Jobs'],
    'sqs:SendMessage': ['Jobs'],
  });
  expect(Object.keys(rightsOf('TranslatorRole')).filter((action) => !/^(s3|sqs|logs):\w+$/.test(action))).toEqual([]);
  template.allResourcesProperties('AWS::IAM::Role', { ManagedPolicyArns: Match.absent() });
});

it('sends every alarm to a topic that CloudWatch may publish to', () => {
  template.resourceCountIs('AWS::CloudWatch::Alarm', 5);
  template.allResourcesProperties('AWS::CloudWatch::Alarm', {
    AlarmActions: [{ Ref: idOf('AWS::SNS::Topic', 'Alarms') }],
  });
  template.hasResourceProperties('AWS::SNS::Subscription', { Endpoint: 'alarms@example.com' });
  template.hasResourceProperties('AWS::SNS::TopicPolicy', {
    PolicyDocument: {
      Statement: Match.arrayWith([
        Match.objectLike({ Effect: 'Allow', Principal: { Service: 'cloudwatch.amazonaws.com' } }),
      ]),
    },
  });
});

it('gives the image its sources and nothing else', () => {
  const asset = readdirSync(app.outdir).find((name) => name.startsWith('asset.'));
  expect(readdirSync(join(app.outdir, asset)).filter((name) => !name.startsWith('.'))).toEqual([
    'package-lock.json',
    'package.json',
    'packages',
    'runtime',
    'scripts',
    'services',
    'shared',
  ]);
});

it('passes cdk-nag, which would stop a careless addition', () => {
  expect(app.synth().stacks).toHaveLength(1);
  const careless = newApp();
  new Bucket(addCheckedStack(careless), 'Careless');
  vi.spyOn(console, 'error').mockImplementation(() => {});
  expect(() => careless.synth()).toThrow(/AwsSolutions-S10/);
});

it('names a wrong context value', () => {
  expect(() => addCheckedStack(newApp({ memoryMiB: '128' }))).toThrow('memoryMiB');
});
