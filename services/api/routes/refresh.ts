import { z } from 'zod';
import { buildRecordSchema } from '#shared/builds/build-record';
import { loadBuild, requireBuild } from '#shared/builds/build-store';
import { toBuildRecord } from '#shared/builds/public-record';
import { newestBuild, planRefresh, submitRefresh } from '#shared/builds/refresh-build';
import { isPending, type StoredBuild } from '#shared/builds/stored-build';
import { submitBuild } from '#shared/builds/submit-build';
import { hasServed } from '#shared/builds/target-states';
import type { ReleaseName } from '#shared/format/release-name';
import { adoptBuild } from '#shared/packages/adopt-build';
import { chooseVersion } from '#shared/packages/choose-version';
import { loadPackage } from '#shared/packages/package-store';
import { checkOwner } from '#shared/packages/publish';
import { storedPackageSource } from '#shared/packages/stored-source';
import { buildParams, buildReference, HASH, waitQuery } from '../http/parameters.ts';
import { jsonReply } from '../http/replies.ts';
import { type Call, route } from '../http/route.ts';
import { currentTranslator } from '../submission.ts';
import { Waiter } from '../waiter.ts';
import { BUILD_REPLIES, outcomeReply } from './builds.ts';

export const refreshBuild = route({
  id: 'refreshBuild',
  method: 'POST',
  path: '/build/:hash/refresh',
  summary: 'Builds the same source with today’s packages and toolchain, under a new hash if either changed',
  access: 'write',
  params: z.object({ hash: buildReference }),
  query: waitQuery,
  replies: BUILD_REPLIES,
  async handle(call) {
    const { api, request, params, query } = call;
    const { hash, release } = await identify(call, params.hash);
    call.hash = hash;
    const waiter = new Waiter(api, request, query.wait);
    const old = await waiter.untilEnded(await api.builds.require(hash));
    if (isPending(old)) return outcomeReply(old, toBuildRecord(old, api.settings));
    const started = await refresh(call, old, release);
    const build = await waiter.untilEnded(started);
    // So that `name@range` leads to the new build by the time that the caller hears of it.
    if (isPending(started) && !isPending(build)) for (const name of build.packages) await adoptBuild(api, name, build);
    return outcomeReply(build, toBuildRecord(build, api.settings));
  },
});

async function identify({ api, caller }: Call, reference: string): Promise<{ hash: string; release?: ReleaseName }> {
  if (HASH.test(reference)) return { hash: reference.toLowerCase() };
  const { found, chosen } = await chooseVersion(api, reference);
  if (!caller.admin) checkOwner(found, caller.owner);
  return { hash: chosen.build, release: { name: found.name, version: chosen.version } };
}

/** An upload that failed and has served nothing is simply tried again under its own hash. */
async function refresh(call: Call, old: StoredBuild, release: ReleaseName | undefined): Promise<StoredBuild> {
  const { api } = call;
  const requester = call.caller.owner;
  const base = old.status === 'ready' ? old : ((await loadBuild(api.store, old.source.sha256)) ?? old);
  const toolchain = (await currentTranslator(api))?.toolchain ?? base.toolchain;
  if (!hasServed(base)) {
    return api.quotas.admitting(requester, base.hash, (admit) =>
      submitBuild(api, { ...base, requester, admit, toolchain: async () => toolchain }),
    );
  }
  const plan = await planRefresh(api, { ...base, self: release ?? base.self }, storedPackageSource(api), toolchain);
  const packages = release ? [release.name] : await movableBy(call, plan.packages);
  call.hash = plan.hash;
  return api.quotas.admitting(requester, plan.hash, (admit) =>
    submitRefresh(api, { ...plan, packages }, { requester, admit }),
  );
}

/** Anyone may have a build refreshed, but a name moves only for its owner or an administrator. */
async function movableBy({ api, caller }: Call, names: string[]): Promise<string[]> {
  if (caller.admin) return names;
  const packages = await Promise.all(names.map((name) => loadPackage(api.store, name)));
  return packages.flatMap((found) => (found?.owner === caller.owner ? [found.name] : []));
}

export const getNewest = route({
  id: 'getNewest',
  method: 'GET',
  path: '/build/:hash/newest',
  summary: 'The record of the build that the same upload was last refreshed or relinked to',
  access: 'read',
  params: buildParams,
  replies: { 200: { description: 'That record, or the upload’s own if there is none', schema: buildRecordSchema } },
  async handle({ api, params }) {
    const { sha256 } = (await api.builds.requireRecord(params.hash)).source;
    // From the store, since a refresh through another process must show at once.
    const upload = requireBuild(sha256, await loadBuild(api.store, sha256));
    const build = await newestBuild(api, upload);
    return jsonReply(toBuildRecord(build, api.settings), 200, { location: `/build/${build.hash}` });
  },
});
