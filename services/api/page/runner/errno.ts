/** WASI's numbers for the errors that can happen here. */
export const ERRNO = {
  BADF: 8,
  BUSY: 10,
  EXIST: 20,
  FAULT: 21,
  INVAL: 28,
  ISDIR: 31,
  LOOP: 32,
  MFILE: 33,
  NAMETOOLONG: 37,
  NOENT: 44,
  NOSPC: 51,
  NOSYS: 52,
  NOTDIR: 54,
  NOTEMPTY: 55,
  PERM: 63,
  SPIPE: 70,
} as const;

/** Ends a call with an error for the program. It is routine, so it is no Error and takes no stack trace. */
export class Refusal {
  readonly errno: number;

  constructor(errno: number) {
    this.errno = errno;
  }
}

export function refuse(name: keyof typeof ERRNO): never {
  throw new Refusal(ERRNO[name]);
}
