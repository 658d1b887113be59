import { refuse } from './errno.ts';

/** A name as its bytes, one to a character, since a program's file names need not be UTF-8. */
export const toName = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
export const fromName = (name: string): Uint8Array => Uint8Array.from(name, (character) => character.charCodeAt(0));

/** The program's memory. Growing it replaces its buffer, so no view outlives a call. */
export class GuestMemory {
  readonly #memory: () => WebAssembly.Memory;

  constructor(memory: () => WebAssembly.Memory) {
    this.#memory = memory;
  }

  bytes(address: number, size: number): Uint8Array<ArrayBuffer> {
    const { buffer } = this.#memory();
    return address + size <= buffer.byteLength ? new Uint8Array(buffer, address, size) : refuse('FAULT');
  }

  view(address: number, size: number): DataView {
    return new DataView(this.bytes(address, size).buffer, address, size);
  }

  /** A zeroed structure for a call to fill in. */
  result(address: number, size: number): DataView {
    this.bytes(address, size).fill(0);
    return this.view(address, size);
  }

  name(address: number, size: number): string {
    return toName(this.bytes(address, size));
  }

  spans(address: number, count: number): Uint8Array[] {
    const list = this.view(address, count * 8);
    return Array.from({ length: count }, (_, index) =>
      this.bytes(list.getUint32(index * 8, true), list.getUint32(index * 8 + 4, true)),
    );
  }

  set32(address: number, value: number): void {
    this.view(address, 4).setUint32(0, value, true);
  }

  set64(address: number, value: number | bigint): void {
    this.view(address, 8).setBigUint64(0, BigInt(value), true);
  }
}
