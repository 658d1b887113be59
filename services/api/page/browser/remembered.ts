// What the browser keeps. It may refuse to keep anything, and then these last until the page is left.

export interface RecentUpload {
  hash: string;
  name: string;
  at: string;
}

const FORMAT_VERSION = 1;
const MOST_RECENT = 8;

interface Slot {
  get(): unknown;
  set(value: unknown): void;
}

function slot(storage: 'localStorage' | 'sessionStorage', key: string): Slot {
  let unsaved: unknown;
  return {
    get(): unknown {
      try {
        const record = JSON.parse(window[storage].getItem(key) ?? '{}');
        return unsaved ?? (record.formatVersion === FORMAT_VERSION ? record.value : undefined);
      } catch {
        return unsaved;
      }
    },
    set(value): void {
      try {
        window[storage].setItem(key, JSON.stringify({ formatVersion: FORMAT_VERSION, value }));
        unsaved = undefined;
      } catch {
        unsaved = value;
      }
    },
  };
}

const token = slot('sessionStorage', 'ne-cloud.token');
const uploads = slot('localStorage', 'ne-cloud.uploads');

export const savedToken = (): string => String(token.get() ?? '');
export const saveToken = (secret: string): void => token.set(secret);

export function recentUploads(): RecentUpload[] {
  const stored = uploads.get();
  const isWhole = (item?: RecentUpload): boolean =>
    [item?.hash, item?.name, item?.at].every((field) => typeof field === 'string');
  return Array.isArray(stored) ? stored.filter(isWhole) : [];
}

export function rememberUpload(hash: string, name: string): void {
  const others = recentUploads().filter((upload) => upload.hash !== hash);
  uploads.set([{ hash, name, at: new Date().toISOString() }, ...others].slice(0, MOST_RECENT));
}

export const forgetUploads = (): void => uploads.set([]);
