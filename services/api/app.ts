import { Hono } from 'hono';
import { PackageSearch } from '#shared/packages/package-search';
import { warnOfShortSecrets } from './access.ts';
import type { Api, ApiOptions } from './api.ts';
import { BuildCache } from './build-cache.ts';
import { BlobServer } from './downloads/blob-server.ts';
import { type HotDownload, hotDownloads } from './downloads/hot-download.ts';
import { handlerFor, type Route } from './http/route.ts';
import { answerUnrouted } from './http/unrouted.ts';
import { openApiRoute } from './openapi.ts';
import { pageRoutes } from './page/routes.ts';
import { Quotas } from './quotas.ts';
import { getBuilds, transferPackage } from './routes/administration.ts';
import { getArtifact } from './routes/artifacts.ts';
import { getBuild, takeDownBuild, upload, uploadAtRoot } from './routes/builds.ts';
import { getDataFile, getNmf } from './routes/data-files.ts';
import { getInstallList, getInstallScript } from './routes/install.ts';
import { getPackage, getPackages, getReadme, getRelease, publishPackage, unyank, yank } from './routes/packages.ts';
import { getNewest, refreshBuild } from './routes/refresh.ts';
import { getSample } from './routes/sample.ts';
import { getHealth, getMetrics } from './routes/status.ts';

const STATUS_ROUTES = [getHealth, getMetrics];
const ROUTES = [
  ...[upload, uploadAtRoot, getSample, getBuild, refreshBuild, getNewest, takeDownBuild],
  ...[getArtifact, getNmf, getDataFile, getInstallScript, getInstallList],
  ...[getBuilds, transferPackage],
  ...[publishPackage, getPackages, getPackage, getRelease, getReadme, yank, unyank],
  ...STATUS_ROUTES,
];

export type App = Hono & { hotDownload?: HotDownload };

/** The whole API, on web-standard calls alone. One instance can serve every request of a process or an isolate. */
export function createApi(options: ApiOptions): App {
  warnOfShortSecrets(options);
  return mount(options, [...ROUTES, openApiRoute(ROUTES)]).route('/', pageRoutes);
}

/** Only `/health` and `/metrics`, for a translator that runs with no API. */
export function createStatusApi(options: ApiOptions): Hono {
  return mount(options, STATUS_ROUTES);
}

function mount(options: ApiOptions, routes: Route[]): App {
  const api: Api = {
    ...options,
    builds: new BuildCache(options),
    blobs: new BlobServer(options),
    quotas: new Quotas(options),
    search: new PackageSearch(options.store),
    writeFailed: false,
  };
  const app: App = new Hono({ strict: false });
  if (routes.includes(getArtifact)) app.hotDownload = hotDownloads(api);
  for (const route of routes) app.on(route.method, route.path, handlerFor(api, route));
  return app.notFound(({ req }) => answerUnrouted(app, req.method, req.path));
}
