/** Where the service is, a proxy's prefix included, with no slash at the end. This script is its `/page/main.js`. */
export const SERVICE_URL: string = new URL('..', import.meta.url).href.slice(0, -1);

// The page's own addresses are fragments, so they cannot clash with a route of the API.

export const HOME_LINK = '#/';
export const PACKAGES_LINK = '#/packages';
export const SAMPLE_LINK = '#/sample';

export const buildLink = (hash: string): string => `#/build/${encodeURIComponent(hash)}`;
export const packageLink = (name: string, version?: string): string =>
  `#/package/${encodeURIComponent(name)}${version ? `@${version}` : ''}`;
export const searchLink = (words: string): string => PACKAGES_LINK + (words && `/${encodeURIComponent(words)}`);

export function parseLink(fragment: string): { section: string; subject: string } {
  const [, section = '', subject = ''] = fragment.split('/');
  try {
    return { section, subject: decodeURIComponent(subject) };
  } catch {
    return { section, subject };
  }
}
