import { Duration } from 'aws-cdk-lib';
import { Alarm, type Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';

interface Watched {
  jobs: IQueue;
  deadLetters: IQueue;
  translator: IFunction;
  email?: string;
}

/** Returns the topic that every alarm notifies. */
export function addAlarms(scope: Construct, { jobs, deadLetters, translator, email }: Watched): Topic {
  const topic = new Topic(scope, 'Alarms', { enforceSSL: true });
  // Requiring TLS replaces the topic's default policy, which is what let CloudWatch publish.
  topic.grantPublish(
    new ServicePrincipal('cloudwatch.amazonaws.com', {
      conditions: { StringEquals: { 'aws:SourceAccount': topic.stack.account } },
    }),
  );
  if (email) topic.addSubscription(new EmailSubscription(email));

  function alarm(id: string, metric: Metric, threshold: number, alarmDescription: string): void {
    new Alarm(scope, id, {
      metric: metric.with({ period: Duration.minutes(5) }),
      threshold,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      alarmDescription,
    }).addAlarmAction(new SnsAction(topic));
  }

  alarm('Backlog', jobs.metricApproximateAgeOfOldestMessage(), 900, 'A job has been queued for 15 minutes.');
  // The translator empties this queue at once, and SQS does not count a redriven message as sent. Receipts show it.
  alarm('DeadJobs', deadLetters.metricNumberOfMessagesReceived(), 1, 'A job was given up after repeated tries.');
  alarm(
    'DeadLettersStuck',
    deadLetters.metricApproximateAgeOfOldestMessage(),
    3600,
    'A dead job is not being marked as failed, or a message cannot be read.',
  );
  alarm('TranslatorErrors', translator.metricErrors(), 1, 'A translator crashed, timed out or could not start.');
  alarm('TranslatorThrottles', translator.metricThrottles(), 1, 'The account is out of Lambda concurrency.');
  return topic;
}
