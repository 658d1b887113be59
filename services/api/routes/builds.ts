import { failureOf } from '#shared/builds/build-failure';
import { buildRecordSchema } from '#shared/builds/build-record';
import { toBuildRecord } from '#shared/builds/public-record';
import type { StoredBuild } from '#shared/builds/stored-build';
import { submitBuild } from '#shared/builds/submit-build';
import { takeDown } from '#shared/builds/take-down';
import { awaitTarget } from '../await-target.ts';
import { buildParams, targetQuery, waitQuery } from '../http/parameters.ts';
import { readUpload } from '../http/read-upload.ts';
import { jsonReply, problemReply, reply } from '../http/replies.ts';
import { type Call, route } from '../http/route.ts';
import { submitUpload } from '../submission.ts';
import { Waiter } from '../waiter.ts';

export const BUILD_REPLIES = {
  200: { description: 'The build is ready', schema: buildRecordSchema },
  202: { description: 'The build is pending', schema: buildRecordSchema },
};

/** The reply to a request that starts a build: `body` while it is pending or once it is ready, or why it failed. */
export function outcomeReply(build: StoredBuild, body: object): Response {
  const headers = { location: `/build/${build.hash}` };
  if (build.status === 'failed') return problemReply(failureOf(build), { hash: build.hash }, headers);
  return jsonReply(body, build.status === 'ready' ? 200 : 202, headers);
}

export const upload = route({
  id: 'upload',
  method: 'POST',
  path: '/upload',
  summary: 'Uploads a .ne and starts its build',
  access: 'write',
  query: waitQuery,
  takesFile: true,
  replies: BUILD_REPLIES,
  async handle(call) {
    const received = await receive(call);
    const build = await new Waiter(call.api, call.request, call.query.wait).untilEnded(received);
    return outcomeReply(build, toBuildRecord(build, call.api.settings));
  },
});

export const uploadAtRoot = { ...upload, id: 'uploadAtRoot', path: '/', summary: 'The same as POST /upload' };

/** A function of its own, so that the upload's bytes are let go before the wait begins. */
async function receive(call: Call): Promise<StoredBuild> {
  const { bytes } = await readUpload(call.request, call.api.settings.limits.uploadBytes);
  return submitUpload(call, bytes, (submission) => submitBuild(call.api, submission));
}

export const getBuild = route({
  id: 'getBuild',
  method: 'GET',
  path: '/build/:hash',
  summary: 'The build record',
  access: 'read',
  params: buildParams,
  query: targetQuery,
  replies: { 200: { description: 'The record, in any state', schema: buildRecordSchema } },
  async handle(call) {
    const { api, request, params, query } = call;
    const seen = await api.builds.require(params.hash);
    const waiter = new Waiter(api, request, query.wait);
    const build = await (query.target ? awaitTarget(call, waiter, seen, query.target) : waiter.untilEnded(seen));
    return jsonReply(toBuildRecord(build, api.settings));
  },
});

export const takeDownBuild = route({
  id: 'takeDownBuild',
  method: 'DELETE',
  path: '/build/:hash',
  summary: 'Takes a build down for good, with every build refreshed from it if it is an upload',
  access: 'admin',
  params: buildParams,
  replies: { 204: { description: 'Every route answers 410 for it from now on' } },
  async handle({ api, params, caller }) {
    api.builds.remember(await takeDown(api, params.hash, caller.owner));
    return reply(null, 204);
  },
});
