// Requests to the API that served this page. None rejects: whatever goes wrong comes back as a problem to show.
import { hexToBase64 } from '#shared/digest';
import type { Problem as ServiceProblem } from '#shared/errors/diagnostic';
import { SERVICE_URL } from './links.ts';
import { savedToken } from './remembered.ts';

/** One that the page found for itself has no code. A status of 0 means that nothing answered. */
export type Problem = Pick<ServiceProblem, 'title' | 'status' | 'detail'> & Partial<ServiceProblem>;
export type Answer<T> = { value: T; problem?: undefined } | { value?: undefined; problem: Problem };

export interface Download {
  url: string;
  sha256: string;
}

const UNREACHABLE: Problem = {
  title: 'The service cannot be reached',
  status: 0,
  detail: 'The request got no answer, or only part of one.',
  hint: 'Check your connection, and that the service is running.',
};

const MISMATCH: Problem = {
  title: 'The download does not match its digest',
  status: 0,
  detail: 'It was cut short or changed on its way here, so it was not used.',
  hint: 'Try again.',
};

async function problemIn(response: Response): Promise<Problem> {
  if (response.headers.get('content-type')?.startsWith('application/problem+json')) return response.json();
  const { status } = response;
  return { title: 'The request was refused', status, detail: `Something in front of the service answered ${status}.` };
}

async function ask<T>(url: string, init: RequestInit, read: (response: Response) => Promise<T>): Promise<Answer<T>> {
  const token = savedToken();
  try {
    const response = await fetch(url, { ...init, headers: token ? { authorization: `Bearer ${token}` } : {} });
    return response.ok ? { value: await read(response) } : { problem: await problemIn(response) };
  } catch {
    return { problem: UNREACHABLE };
  }
}

export function askJson<T>(path: string, init: RequestInit): Promise<Answer<T>> {
  return ask(SERVICE_URL + path, init, (response) => response.json());
}

export function askText(path: string, init: RequestInit): Promise<Answer<string>> {
  return ask(SERVICE_URL + path, init, (response) => response.text());
}

/** The browser checks the digest, since `integrity` also works where `crypto.subtle` does not: on plain HTTP. */
export async function download({ url, sha256 }: Download, signal?: AbortSignal): Promise<Answer<ArrayBuffer>> {
  const init = { signal, integrity: `sha256-${hexToBase64(sha256)}` };
  const answer = await ask(url, init, (response) => response.arrayBuffer());
  if (answer.problem !== UNREACHABLE) return answer;
  // A problem's body fails that check too, so only asking again tells why. It also replaces a bad copy in the cache.
  const { problem } = await ask(url, { signal, cache: 'reload' }, (response) => response.blob());
  return { problem: problem ?? MISMATCH };
}

/** Whether the same request may succeed in a moment. */
export function isPassing({ status }: Problem): boolean {
  return status === 0 || status === 429 || status >= 500;
}
