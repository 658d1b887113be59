import type { BuildRecord, LockedDependency } from '#shared/builds/build-record';
import { isCxxLibrary } from '#shared/builds/cxx-library';
import { isBuiltInRelease } from '#shared/packages/built-in';
import { meaningOf, whyNotWasm } from '#shared/packages/permissions';
import { ALL_TARGETS, type Target } from '#shared/targets';
import { curl, fetchAndRun, neCloud } from '../commands.ts';
import { packageLink } from '../links.ts';
import { snippet } from '../widgets/copying.ts';
import { button, type Child, el, fill } from '../widgets/dom.ts';
import { badge, card, list, note, withCode } from '../widgets/parts.ts';

const CAPTIONS: Partial<Record<Target, string>> = { wasm: 'For any WASI host', 'windows-x86-64': 'For Windows' };

function dependency(locked: LockedDependency): Child {
  const { name, version } = locked;
  const label =
    isBuiltInRelease(locked) || isCxxLibrary(locked)
      ? [el('span', {}, name), badge('built in')]
      : el('a', { href: packageLink(name, version) }, name);
  return [label, el('span', { class: 'aside' }, version)];
}

export function dependenciesCard({ dependencies }: BuildRecord): HTMLElement {
  return card('Dependencies', dependencies.length > 0 ? list('rows', dependencies.map(dependency)) : note('None.'));
}

export function permissionsCard({ permissions, kind }: BuildRecord): HTMLElement {
  const granted = permissions.map((name) => [badge(name, 'warn'), `May ${meaningOf(name)}.`]);
  const none = kind === 'library' ? 'None.' : 'None. It has its streams, its data files and its own two folders.';
  return card('Permissions', granted.length > 0 ? list('rows', granted) : note(none));
}

/** In place of a way to run it in the page, if there is a reason. */
export function whyNotHere({ diagnostics }: BuildRecord): HTMLElement | undefined {
  const reason = whyNotWasm(diagnostics);
  if (!reason) return undefined;
  return el(
    'p',
    {},
    el('strong', {}, 'This app cannot run in the page. '),
    withCode(reason),
    ' Download a native program to run it.',
  );
}

export function stubsCard({ stubs }: BuildRecord): Child {
  const names = stubs.map((name) => el('code', {}, name));
  return names.length > 0 && card('Stubs', note('Nothing defines these, so calls return zero.'), list('chips', names));
}

export function commandsCard(build: BuildRecord): HTMLElement {
  if (build.kind === 'library') {
    return card(
      'Commands',
      snippet('Download it, finalized', curl('-fo library.ne', `/artifact/${build.hash}/portable`)),
      snippet('Publish your file, under its name and version', neCloud('publish', 'name_1.0.0.ne')),
    );
  }
  const perTarget = el('div', { class: 'stack' });
  const targets = ALL_TARGETS.filter((target) => build.targets?.[target]);
  const choices = targets.map((target) =>
    button(target, ({ currentTarget }) => {
      for (const choice of choices) choice.setAttribute('aria-pressed', String(choice === currentTarget));
      fill(
        perTarget,
        snippet(CAPTIONS[target] ?? `Run it on ${target} Linux`, fetchAndRun(build, target)),
        snippet('With its data files', curl('-fo app.zip', `/artifact/${build.hash}/${target}.zip`)),
      );
    }),
  );
  choices[targets.indexOf('x86-64')]?.click();
  return card(
    'Commands',
    snippet('Run it on any machine', neCloud('run', build.hash)),
    el('div', { class: 'choices', role: 'group', 'aria-label': 'Target' }, choices),
    perTarget,
  );
}
