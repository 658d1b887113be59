import { toBuildRecord } from '#shared/builds/public-record';
import { submitBuild } from '#shared/builds/submit-build';
import { ANONYMOUS } from '#shared/builds/tickets';
import { writeZip } from '#shared/format/zip/write-zip';
import { route } from '../http/route.ts';
import { SAMPLE_FILES } from '../sample-program.ts';
import { submitUpload } from '../submission.ts';
import { BUILD_REPLIES, outcomeReply } from './builds.ts';

/** Like a further target, it is built on first request and for anyone: nothing in the request goes into the build. */
export const getSample = route({
  id: 'getSample',
  method: 'GET',
  path: '/sample',
  summary: 'The record of the web page’s sample program, which is built on first request',
  access: 'read',
  replies: BUILD_REPLIES,
  async handle(call) {
    const files = Object.entries(SAMPLE_FILES).map(([path, text]) => ({ path, bytes: new TextEncoder().encode(text) }));
    const asAnyone = { ...call, caller: { owner: ANONYMOUS, admin: false } };
    const build = await submitUpload(asAnyone, writeZip(files), (submission) => submitBuild(call.api, submission));
    return outcomeReply(build, toBuildRecord(build, call.api.settings));
  },
});
