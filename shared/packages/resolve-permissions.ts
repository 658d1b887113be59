import type { Diagnostic } from '../errors/diagnostic.ts';
import { errorDiagnostic } from '../errors/ne-error.ts';
import { warning } from '../format/warning.ts';
import { quote } from '../format/wording.ts';
import type { Requirement } from './package-source.ts';
import { PERMISSIONS } from './permissions.ts';
import type { Resolution } from './resolve.ts';
import { type Demand, ownerChain, placeOf } from './resolve-demand.ts';

/** Asking for the permission of a package that has none changes nothing. */
function asksPermission({ name, require }: Requirement): boolean {
  return require === 'request_permission' && PERMISSIONS.has(name);
}

/** A published package is an ordinary one, even under the name of a built-in. */
function isPublished({ name }: Requirement, releases: Resolution['releases']): boolean {
  return releases.some((release) => release.name === name);
}

function builtInDemands({ demands, releases }: Resolution): Demand[] {
  return demands.filter(({ requirement }) => !isPublished(requirement, releases));
}

/** What the app's own manifest grants. */
export function grantedPermissions(own: Requirement[], releases: Resolution['releases'] = []): string[] {
  const asking = own.filter((requirement) => asksPermission(requirement) && !isPublished(requirement, releases));
  return [...new Set(asking.map(({ name }) => name))].sort();
}

/** A warning for each package that the app cannot do without, and Wasm lacks. */
export function lackingOnWasm(resolution: Resolution): Diagnostic[] {
  const lacking = builtInDemands(resolution).filter(
    ({ requirement: { name, require } }) => require !== 'none' && PERMISSIONS.get(name)?.isNativeOnly,
  );
  return [...Map.groupBy(lacking, ({ requirement }) => requirement.name)].map(([name, [first]]) =>
    warning('not_on_wasm', `The app requires ${name}, which Wasm programs do not have.`, first && placeOf(first)),
  );
}

/** An error for each package or nested archive that needs a permission which is not granted. */
export function missingPermissions(resolution: Resolution, granted: string[]): Diagnostic[] {
  return builtInDemands(resolution)
    .filter(({ requirement }) => asksPermission(requirement) && !granted.includes(requirement.name))
    .map((demand) => {
      const { name, place } = demand.requirement;
      const who = demand.by
        ? `${demand.by.release.name} (${ownerChain(demand)})`
        : quote(place?.file ?? 'A nested archive');
      return errorDiagnostic(
        'permission_required',
        `${who} needs the permission of ${name}, which the app does not ask for.`,
        {
          ...placeOf(demand),
          hint: `To grant it, add \`- dependency: {name: ${name}, major: 1}\` to the app’s own manifest.yaml.`,
        },
      );
    });
}
