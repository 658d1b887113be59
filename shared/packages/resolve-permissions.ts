import type { Diagnostic } from '../errors/diagnostic.ts';
import { errorDiagnostic } from '../errors/ne-error.ts';
import { quote } from '../format/wording.ts';
import type { Requirement } from './package-source.ts';
import { type Demand, ownerChain, placeOf } from './resolve-demand.ts';

/** The packages that have a permission to grant. Asking for that of any other package changes nothing. */
const GUARDED = ['ne_filesystem'];

function asksPermission({ name, require }: Requirement): boolean {
  return require === 'request_permission' && GUARDED.includes(name);
}

/** What the app's own manifest grants. */
export function grantedPermissions(own: Requirement[]): string[] {
  return [...new Set(own.filter(asksPermission).map(({ name }) => name))].sort();
}

/** An error for each package or nested archive that needs a permission which is not granted. */
export function missingPermissions(demands: Demand[], granted: string[]): Diagnostic[] {
  return demands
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
