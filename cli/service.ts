import { serviceUrl } from './client/address.ts';
import type { NeClient } from './client/client.ts';
import type { OutputOptions } from './terminal/report.ts';

export interface GlobalOptions extends OutputOptions {
  url?: string;
}

export interface Service {
  url: string;
  token?: string;
}

/** The token has no flag, since other users of the machine can read a command line. */
export function chosenService({ url }: GlobalOptions): Service {
  return { url: serviceUrl(url ?? (process.env.NE_URL?.trim() || undefined)), token: process.env.NE_TOKEN };
}

export async function connect(service: Service): Promise<NeClient> {
  return new (await import('./client/client.ts')).NeClient(service);
}
