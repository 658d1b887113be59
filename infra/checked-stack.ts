import { type App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { z } from 'zod';
import { NeError } from '#shared/errors/ne-error';
import { NeCloudStack } from './ne-cloud-stack.ts';

/** What `cdk deploy -c name=value` can set. */
const contextSchema = z.object({
  stackName: z.string().default('NeCloud'),
  alarmEmail: z.email().optional(),
  translatorHost: z.enum(['lambda', 'ecs']).default('lambda'),
  // The lower bounds are what two workers need, and the least that Lambda takes.
  memoryMiB: z.coerce.number().int().min(3008).max(10_240).default(3008),
  maxTranslators: z.coerce.number().int().min(2).max(1000).optional(),
  historyDays: z.coerce.number().int().min(1).default(30),
  cacheDays: z.coerce.number().int().min(1).default(30),
  translatorSettings: z
    .string()
    .regex(/^(NE_\w+=[^,]*(,|$))*$/, 'Expected NE_NAME=value, comma-separated')
    .default('')
    .transform((text) => Object.fromEntries([...text.matchAll(/(\w+)=([^,]*)/g)].map((match) => match.slice(1)))),
});

/** Adds the stack that the app's context describes. Synthesis fails on any finding of cdk-nag. */
export function addCheckedStack(app: App): NeCloudStack {
  const given = Object.keys(contextSchema.shape).map((name) => [name, app.node.tryGetContext(name)]);
  const context = contextSchema.safeParse(Object.fromEntries(given));
  if (!context.success) {
    const hint = 'docs/operators/deployment.md lists each option that `-c name=value` sets.';
    throw new NeError('invalid_setting', z.prettifyError(context.error), { hint });
  }
  const { stackName, ...options } = context.data;
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app, { verbose: true }));
  return new NeCloudStack(app, stackName, options);
}
