const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** A text file, however an editor saved it: UTF-8, UTF-16 or Windows-1252. Line ends are left as they are. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** Whether `decodeText` has to guess at a code page, which no file marks. */
export function isLegacyText(bytes: Uint8Array): boolean {
  return !utf16Encoding(bytes) && decodeText(bytes) !== new TextDecoder().decode(bytes);
}

/** Takes each run of non-ASCII bytes by itself, so that one pasted Windows-1252 character spoils no UTF-8. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  return new TextDecoder('windows-1252').decode(bytes).replace(/[\x80-\uffff]{2,}/g, (legacy, at: number) => {
    const run = utf8.decode(bytes.subarray(at, at + legacy.length));
    return run.includes('\ufffd') ? legacy : run;
  });
}

/** The same, with plain line feeds and without the end-of-file mark of DOS tools. */
export function normalizeText(text: string): string {
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replace(/^\ufeff+/, '').replace(/\r{1,2}\n|\r/g, '\n');
}

/** With no mark, the zero half of the first character tells: both kinds of file begin with ASCII. */
function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}
