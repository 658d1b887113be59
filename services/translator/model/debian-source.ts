/** A pinned file of Debian's archive. */
export interface DebianSource {
  /** The source package. */
  name: string;
  /** Its upstream tarball, which stays the same across Debian's revisions, or a `.deb` that is built from it. */
  tarball: string;
  sha256: string;
  /** The environment variable that names a local copy, for systems without apt. */
  variable: string;
}
