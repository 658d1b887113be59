import { z } from 'zod';
import type { Store } from '../store/store.ts';
import { encodeJson, readRecord } from './json-record.ts';
import { TRANSLATOR_STATUS_KEY } from './store-layout.ts';

/** The word of the translator that spoke last. It is how an API in another process knows today's toolchain. */
export const translatorStatusSchema = z.object({
  formatVersion: z.literal(1),
  toolchain: z.string(),
  confinement: z.record(z.string(), z.boolean()).describe('What confines its workers'),
  seenAt: z.iso.datetime(),
});
export type TranslatorStatus = z.infer<typeof translatorStatusSchema>;

export function describeTranslator(compiler: { toolchain: string; confinement: object }): TranslatorStatus {
  const { toolchain, confinement } = compiler;
  return { formatVersion: 1, toolchain, confinement: { ...confinement }, seenAt: new Date().toISOString() };
}

export async function saveTranslatorStatus(store: Store, status: TranslatorStatus): Promise<void> {
  await store.put(TRANSLATOR_STATUS_KEY, encodeJson(status));
}

export async function loadTranslatorStatus(store: Store): Promise<TranslatorStatus | undefined> {
  return (await readRecord(store, TRANSLATOR_STATUS_KEY, translatorStatusSchema))?.value;
}
