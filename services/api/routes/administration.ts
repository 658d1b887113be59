import { z } from 'zod';
import { buildListSchema, listBuilds, listedBuildSchema } from '#shared/builds/build-list';
import { NeError } from '#shared/errors/ne-error';
import { didYouMean } from '#shared/format/wording';
import { packageRecordSchema } from '#shared/packages/package-record';
import { requirePackage, toPackageRecord, updatePackage } from '#shared/packages/package-store';
import { OWNER } from '#shared/settings';
import { hashParameter } from '../http/parameters.ts';
import { jsonReply } from '../http/replies.ts';
import { route } from '../http/route.ts';
import { nameParams } from './packages.ts';

const STATUSES = listedBuildSchema.shape.status.options;

export const getBuilds = route({
  id: 'listBuilds',
  method: 'GET',
  path: '/build',
  summary: 'Every build, a page at a time, in the order of their hashes',
  access: 'admin',
  query: z.object({
    after: hashParameter.optional().describe('The `next` of the page before'),
    status: z.enum(STATUSES, `must be one of ${STATUSES.join(', ')}`).optional(),
    owner: z.string().optional(),
    since: z
      .string()
      .refine((text) => /^\d{4}-/.test(text) && Date.parse(text) >= 0, 'must be a time such as 2026-01-31T12:00:00Z')
      .optional()
      .describe('Only those whose records changed at or after this date or time'),
  }),
  replies: { 200: { description: 'A page of builds', schema: buildListSchema } },
  handle: async ({ api, query }) => jsonReply(await listBuilds(api.store, query, query.after)),
});

export const transferPackage = route({
  id: 'transferPackage',
  method: 'POST',
  path: '/package/:name/owner',
  summary: 'Moves a package, with all its versions, to another owner',
  access: 'admin',
  params: nameParams,
  query: z.object({
    to: z.string('must name the new owner').regex(OWNER, 'must be an owner’s name').describe('The new owner'),
  }),
  replies: { 200: { description: 'The package as it is now', schema: packageRecordSchema } },
  async handle({ api, params: { name }, query: { to: owner }, caller }) {
    // With no tokens yet, an operator may be preparing for the ones to come.
    const owners = api.settings.tokens.map((token) => token.owner);
    if (owners.length > 0 && !owners.includes(owner)) {
      throw new NeError('unknown_owner', `${owner} has no token in NE_TOKENS.`, { hint: didYouMean(owner, owners) });
    }
    let from: string | undefined;
    const moved = await updatePackage(api.store, name, (current) => {
      from = current?.owner;
      return current && from !== owner ? { ...current, owner } : undefined;
    });
    const found = requirePackage(name, moved);
    if (from !== owner) api.log.warn({ package: name, from, to: owner, owner: caller.owner }, 'transferred');
    return jsonReply(toPackageRecord(found));
  },
});
