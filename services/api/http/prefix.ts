// A proxy may serve the API under a path of its own, which it strips and names in X-Forwarded-Prefix. Routes know nothing
// of that: the addresses in their replies are moved here. Anyone can send the header, so it can only be a path on the
// same host, and it shapes only replies that no cache may keep.

import { NeError } from '#shared/errors/ne-error';

export const PREFIX_HEADER = 'X-Forwarded-Prefix';

/** Nothing that needs quoting in a header, in HTML or in JSON. No step is empty, so `//host` cannot be spelt. */
const PLAIN_PATH = /^(\/([\w.~@+:=-]|%[0-9a-f]{2})+)+$/i;
const CLIMBS_OR_HIDES = /\/\.\.?(\/|$)|%(2e|2f|5c|[01].)/i;
const LONGEST = 256;

/** With no slash at the end. It is empty if there is none, or if the header is anything but a plain path. */
export function prefixOf(request: Request): string {
  const prefix = request.headers.get(PREFIX_HEADER)?.replace(/\/$/, '') ?? '';
  return prefix.length <= LONGEST && PLAIN_PATH.test(prefix) && !CLIMBS_OR_HIDES.test(prefix) ? prefix : '';
}

const PLAIN_HOST = /^([\w.-]{1,253}|\[[0-9a-f:.]{2,45}\])(:\d{1,5})?$/i;

/** The service's address as the caller knows it, for a reply that will be read away from its own URL. */
export function publicUrlOf(request: Request): string {
  // Each proxy adds to the end of a list.
  const forwarded = (name: string): string => request.headers.get(`x-forwarded-${name}`)?.split(',')[0]?.trim() ?? '';
  const own = new URL(request.url);
  const protocol = /^https?$/.test(forwarded('proto')) ? `${forwarded('proto')}:` : own.protocol;
  const host = [forwarded('host'), own.host].find((each) => PLAIN_HOST.test(each));
  if (!host) throw new NeError('invalid_request', 'The Host header is not a plain host name.');
  return `${protocol}//${host}${prefixOf(request)}`;
}

/** The reply with `prefix` before its Location, and before each `url` in its JSON. A download has neither. */
export async function underPrefix(prefix: string, response: Response): Promise<Response> {
  const location = response.headers.get('location');
  if (location) response.headers.set('location', prefix + location);
  if (response.headers.get('content-type') !== 'application/json') return response;
  const move = (name: string, value: unknown): unknown =>
    name === 'url' && typeof value === 'string' && /^(\/|$)/.test(value) ? prefix + value : value;
  const { status, headers } = response;
  return new Response(`${JSON.stringify(await response.json(), move, 2)}\n`, { status, headers });
}
