// A lowered module as code generation and the link see it: pieces of bitcode, and what each of its symbols needs.
import { z } from 'zod';

export const bytesSchema = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

/** A function, a variable or an alias. Others name it by its place in the module's list. */
const nodeSchema = z.object({
  /** Absent for a local symbol. */
  name: z.string().optional(),
  weak: z.literal(true).optional(),
  /** The linker may keep it though nothing refers to it, and then wants all that it uses. */
  kept: z.literal(true).optional(),
  /** Absent for one that the module does not define. */
  piece: z.number().optional(),
  /** What compiling it costs, in instructions. */
  size: z.number(),
  uses: z.array(z.number()),
  /** Those of them whose definition in this very module it needs, whichever module's is linked under that name. */
  holds: z.array(z.number()).optional(),
});
export type SymbolNode = z.infer<typeof nodeSchema>;

const pieceSchema = z.object({
  bytes: bytesSchema,
  /** The local symbols that it shares with other pieces. It knows each only by its place in this list. */
  locals: z.array(z.number()),
});
export type Piece = z.infer<typeof pieceSchema>;

export const loweredSchema = z.object({
  nodes: z.array(nodeSchema),
  pieces: z.array(pieceSchema).min(1),
  tailCalls: z.boolean(),
});
export type Lowered = z.infer<typeof loweredSchema>;

/** What one object is made of. */
export interface Selection {
  piece: number;
  /** The definitions to leave out, by their places among the piece's own. */
  omit: number[];
  /** Of the rest. */
  size: number;
}

export const totalSize = (items: { size: number }[]): number => items.reduce((sum, { size }) => sum + size, 0);

export const LOCAL = '__ne_local.';

const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, '0');
const SCOPE_DIGITS = 16;
const NUMBER_DIGITS = 8;

/**
 * In an object, the scope is the start of its piece's digest, which the piece's own data cannot hold. All such names
 * are as long as each other, and end alike, since an ELF file may keep another name as the tail of one.
 */
export const localName = (scope: string, number: number): string =>
  `${LOCAL}${scope.slice(0, SCOPE_DIGITS)}${hex(number, NUMBER_DIGITS)}.${LOCAL}`;

/** The object with the names by which the pieces of the link's module number `position` find each other. */
export function withLinkedNames(object: Uint8Array, { locals }: Piece, digest: string, position: number): Uint8Array {
  const bytes = Buffer.from(object);
  const [start, scope] = [LOCAL + digest.slice(0, SCOPE_DIGITS), hex(position, SCOPE_DIGITS)];
  for (let at = bytes.indexOf(start); at >= 0; at = bytes.indexOf(start, at + start.length)) {
    const digits = bytes.toString('latin1', at + start.length, at + start.length + NUMBER_DIGITS);
    bytes.write(localName(scope, locals[Number.parseInt(digits, 16)] ?? 0), at, 'latin1');
  }
  return bytes;
}
