import type { DebianSource } from '#translator/toolchain/debian-source';

/** A folder of this repository, and the Debian packages that it needs. */
interface OwnSource {
  folder: string;
  packages: string[];
}

/** A row of the table. Its scripts are for `sh -e`. */
export interface Project {
  source: DebianSource | OwnSource;
  /** Run in the unpacked source: under `ne-cloud env`, and with the host's compiler for the reference. */
  build: string;
  /** What that made, for `ne-cloud build`. */
  program: string;
  /** The arguments of `ne-cloud build`, in place of the program. */
  packing?: string[];
  /**
   * Run in a folder that holds `text`, `binary` and the `files`, with the program as `app`. Its standard output, its
   * exit code and the files that it leaves must be those of the reference.
   */
  job: string;
  files?: Record<string, string>;
  /** Plug-ins that the build made. They lie in the job's folder while it runs. */
  plugIns?: string[];
  /** It gets ne_socket, and so is not run as Wasm. `serve ARGS` starts it until the job ends, and $PORT is free. */
  isServer?: boolean;
  /** The project's own tests, run under `ne-cloud env`. */
  check?: string;
  /** Its first group is the name of a test that failed. By default, as Automake, CTest and Meson print them. */
  failurePattern?: RegExp;
  /** Why each test that is known to fail does. */
  knownFailures?: Record<string, string>;
}

export function debian(tarball: string, sha256: string): DebianSource {
  const [name = ''] = tarball.split('_');
  return { name, tarball, sha256, variable: `NE_${name.toUpperCase().replace(/\W/g, '_')}_TARBALL` };
}

/** The same reason for each of these tests. */
export const because = (reason: string, tests: string): Record<string, string> =>
  Object.fromEntries(tests.split(/\s+/).map((name) => [name, reason]));
