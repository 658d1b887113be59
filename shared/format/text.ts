const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** A text file, however an editor saved it: UTF-8, UTF-16 or Windows-1252. Line ends are left as they are. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder(hasMark ? 'utf-8' : 'windows-1252').decode(bytes);
  }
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
